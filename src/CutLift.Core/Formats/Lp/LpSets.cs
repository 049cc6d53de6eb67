using CutLift.Modeling;

namespace CutLift.Formats;

/// <summary>Reads the special ordered sets of an LP file.</summary>
internal sealed class LpSets(TextSource source, LpLexer lexer, LpSum sum, ModelDraft draft)
{
    /// <summary>The type that the token names, 1 or 2; or 0.</summary>
    public int TypeHere => Words.Is(lexer.Text, "S1") ? 1 : Words.Is(lexer.Text, "S2") ? 2 : 0;

    private bool IsAtType => TypeHere > 0 && AfterColon is [(byte)':', ..];

    /// <summary>A member has a number behind its colon, and the label of the next set has not.</summary>
    private bool IsAtMember => lexer.Kind == LpToken.Name
        && AfterColon is [(>= (byte)'0' and <= (byte)'9') or (byte)'+' or (byte)'-' or (byte)'.', ..];

    /// <summary>What follows the colon behind the token; empty if there is no colon.</summary>
    private ReadOnlySpan<byte> AfterColon =>
        Words.Trim(lexer.Rest[lexer.Text.Length..]) is [(byte)':', .. var rest] ? Words.Trim(rest) : [];

    /// <summary>Reads <c>name: S1:: x:1 y:2</c>, in which the name may be left out.</summary>
    public void Read()
    {
        long line = source.LineNumber;
        string? name = IsAtType || IsAtMember ? null : lexer.TakeLabel();
        int type = IsAtType ? TypeHere : throw lexer.Expected("a set such as 'name: S1:: x:1 y:2', of type S1 or S2");
        lexer.Next();
        lexer.Take(LpToken.Colon);
        lexer.Take(LpToken.Colon);
        var members = new List<Term>();
        while (IsAtMember)
        {
            draft.CountNonZero();
            int variable = sum.TakeVariable();
            lexer.Take(LpToken.Colon);
            members.Add(new Term(variable, lexer.TakeSigns() * lexer.TakeNumber()));
        }

        draft.AddSet(name, type, members, line);
    }

    /// <summary>Ends Xpress's <c>name: 1 x + 2 y = S1</c> at its type. The coefficients are the weights.</summary>
    public void EndRow(string? name)
    {
        if (sum.Products.Count > 0 || sum.Constant != 0)
        {
            throw source.Error("a set has only weights and variables before its type");
        }

        draft.AddSet(name, TypeHere, sum.Terms, source.LineNumber);
        lexer.Next();
    }
}
