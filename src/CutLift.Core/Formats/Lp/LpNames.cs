using System.Runtime.InteropServices;

namespace CutLift.Formats;

/// <summary>
/// Any word in a sum makes a new variable, so a formula that LP cannot hold would silently become one. This notes how
/// each name is used, and at the end of the file refuses the undeclared ones that look like formulas.
/// </summary>
internal sealed class LpNames(TextSource source, LpLexer lexer, NameTable names)
{
    private readonly List<Use> uses = [];

    /// <summary>Notes the variable that the lexer is at.</summary>
    public void Note(int variable)
    {
        if (variable == uses.Count)
        {
            uses.Add(new Use { FirstLine = source.LineNumber });
        }

        ref Use use = ref CollectionsMarshal.AsSpan(uses)[variable];
        use.IsDeclared |= lexer.Section is LpSection.Bounds or LpSection.Binaries or LpSection.Generals;
        use.StandsApart = use.StandsApart || !lexer.IsJoinedToNext;
    }

    /// <param name="hasWritersLayout">The file is laid out like our own, so names that we write are names.</param>
    public void RefuseFormulas(bool hasWritersLayout)
    {
        var formulas = new LpFormulas(
            Enumerable.Range(0, names.Count).Select(j => names[j]),
            isVariable: name => names.Find(name) >= 0,
            isDeclared: name => uses[names.Find(name)].IsDeclared);
        for (int j = 0; j < uses.Count; j++)
        {
            string name = names[j];
            if (uses[j].IsDeclared)
            {
                continue;
            }

            if (!uses[j].StandsApart)
            {
                throw source.Error(
                    $"{Words.Quote(name)} occurs only before a typeset dash or dot, which may be part of its name; "
                    + "put blanks around an operator, or declare the whole name under Bounds",
                    uses[j].FirstLine);
            }

            if (LpFormulas.MayBeOne(name) && formulas.Complaint(name) is string complaint
                && !(hasWritersLayout && LpSafeNames.MayBeOurs(name)))
            {
                throw source.Error(
                    $"{Words.Quote(name)} {complaint}, or declare it under Bounds if it is a name", uses[j].FirstLine);
            }
        }
    }

    private record struct Use(long FirstLine, bool IsDeclared, bool StandsApart);
}
