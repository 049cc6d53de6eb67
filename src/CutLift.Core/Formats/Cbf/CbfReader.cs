using CutLift.Modeling;

namespace CutLift.Formats;

/// <summary>Reads the Conic Benchmark Format. After VER its sections may come in any order.</summary>
internal sealed class CbfReader(TextSource source)
{
    private readonly CbfProblem problem = new(source);
    private readonly HashSet<string> sections = [];
    private string section = "";

    /// <summary>The largest indices so far, which are checked at the end since VAR and CON may come late.</summary>
    private (int Index, long Line) lastVariable = (-1, 0), lastRow = (-1, 0);

    private ReadOnlySpan<byte> Content => Words.Trim(Words.Before(source.Line, '#'));

    public static Model Read(TextSource source) => new CbfReader(source).ReadModel();

    private Model ReadModel()
    {
        while (NextContent())
        {
            section = Words.Decode(Content).ToUpperInvariant();
            if (sections.Count == 0 && section != "VER")
            {
                throw source.Error($"a CBF file starts with VER, not {Words.Quote(Content)}");
            }

            if (!sections.Add(section))
            {
                throw source.Error($"a second {section} section");
            }

            ReadSection();
        }

        if (!sections.Contains("OBJSENSE") || !sections.Contains("VAR"))
        {
            throw source.Error(
                $"the file is cut short, or has no {(sections.Contains("OBJSENSE") ? "VAR" : "OBJSENSE")}");
        }

        RequireDeclared(lastVariable, problem.VariableCones, "variable", "VAR");
        RequireDeclared(lastRow, problem.RowCones, "row", "CON");
        return problem.Build();
    }

    private void ReadSection()
    {
        switch (section)
        {
            case "VER":
                if (source.Number(NextFields(1)) is not (1 or 2 or 3 or 4))
                {
                    throw source.Error($"CBF version {Words.Quote(Content)} is unknown; versions 1 to 4 are read");
                }

                break;
            case "OBJSENSE":
                problem.Sense = Senses.Parse(source, NextFields(1));
                break;
            case "VAR":
                ReadCones(problem.VariableCones, InputLimits.Variables, "variables");
                break;
            case "CON":
                ReadCones(problem.RowCones, InputLimits.Rows, "rows");
                break;
            case "INT":
                ReadEntries(hasRow: false, hasVariable: true, hasValue: false, (_, j, _) => problem.Integers.Add(j));
                break;
            case "OBJACOORD":
                ReadEntries(
                    hasRow: false, hasVariable: true, hasValue: true, (_, j, c) => problem.Costs.Add(new(j, c)));
                break;
            case "OBJBCOORD":
                problem.Constant = source.Number(NextFields(1));
                break;
            case "ACOORD":
                ReadEntries(hasRow: true, hasVariable: true, hasValue: true, (i, j, a) => problem.A.Add((i, j, a)));
                break;
            case "BCOORD":
                ReadEntries(hasRow: true, hasVariable: false, hasValue: true, (i, _, b) => problem.B.Add((i, b)));
                break;
            case "PSDVAR" or "PSDCON" or "OBJFCOORD" or "FCOORD" or "HCOORD" or "DCOORD":
                RequireEmpty(1, $"semidefinite cones (PSD, section {section})");
                break;
            case "POWCONES" or "POW*CONES":
                RequireEmpty(2, $"power cones ({section})");
                break;
            case "CHANGE":
                throw source.Unsupported("sequences of problems (CHANGE)");
            default:
                throw source.Error($"expected a CBF keyword, not {Words.Quote(Content)}; is the last count too small?");
        }
    }

    private void RequireEmpty(int fieldCount, string features)
    {
        InputException refusal = source.Unsupported(features);
        ReadOnlySpan<byte> fields = NextFields(fieldCount);
        if (source.Number(Words.Take(ref fields)) != 0)
        {
            throw refusal;
        }
    }

    private void ReadCones(List<(CbfCone Kind, int Size)> cones, int limit, string things)
    {
        ReadOnlySpan<byte> fields = NextFields(2);
        long headerLine = source.LineNumber, members = 0;
        int total = source.Count(Words.Take(ref fields), limit, things);
        for (int left = source.Count(Words.Take(ref fields), limit, "cones"); left > 0; left--)
        {
            fields = NextFields(2);
            CbfCone kind = ConeKind(Words.Decode(Words.Take(ref fields)));
            int size = source.Count(Words.Take(ref fields), limit, things);
            if ((kind, size) is (CbfCone.Quadratic, < 1) or (CbfCone.Rotated, < 2))
            {
                throw source.Error($"the cone {Words.Quote(Content)} has too few members");
            }

            cones.Add((kind, size));
            members += size;
        }

        if (members != total)
        {
            throw source.Error($"{section} declares {total} {things}, but its cones hold {members}", headerLine);
        }
    }

    private CbfCone ConeKind(string name) => name.ToUpperInvariant() switch
    {
        "F" => CbfCone.Free,
        "L+" => CbfCone.Positive,
        "L-" => CbfCone.Negative,
        "L=" => CbfCone.Zero,
        "Q" => CbfCone.Quadratic,
        "QR" => CbfCone.Rotated,
        "EXP" or "EXP*" => throw source.Unsupported($"exponential cones ({name})"),
        "SVECPSD" => throw source.Unsupported($"semidefinite cones ({name})"),
        "GMEAN" or "GMEAN*" or "GMEANABS" or "GMEANABS*" => throw source.Unsupported($"geometric mean cones ({name})"),
        "ONENORM" or "INFNORM" => throw source.Unsupported($"cones of other norms ({name})"),
        ['@', ..] => throw source.Unsupported($"power cones ({Words.Quote(name)})"),
        _ => throw source.Error($"{Words.Quote(name)} is no CBF cone"),
    };

    private void ReadEntries(bool hasRow, bool hasVariable, bool hasValue, Action<int, int, double> add)
    {
        int fieldCount = (hasRow ? 1 : 0) + (hasVariable ? 1 : 0) + (hasValue ? 1 : 0);
        for (int left = source.Count(NextFields(1), InputLimits.NonZeros, "non-zeros"); left > 0; left--)
        {
            ReadOnlySpan<byte> fields = NextFields(fieldCount);
            int row = hasRow ? Index(Words.Take(ref fields), ref lastRow) : 0;
            int variable = hasVariable ? Index(Words.Take(ref fields), ref lastVariable) : 0;
            add(row, variable, hasValue ? source.Number(Words.Take(ref fields)) : 0);
        }
    }

    private int Index(ReadOnlySpan<byte> word, ref (int Index, long Line) largest)
    {
        double index = source.Number(word);
        if (index is < 0 or > int.MaxValue || !double.IsInteger(index))
        {
            throw source.Error($"{Words.Quote(word)} is no index");
        }

        largest = index > largest.Index ? ((int)index, source.LineNumber) : largest;
        return (int)index;
    }

    private void RequireDeclared((int Index, long Line) used, List<(CbfCone, int Size)> cones, string thing, string by)
    {
        int count = cones.Sum(cone => cone.Size);
        if (used.Index >= count)
        {
            throw source.Error($"there is no {thing} {used.Index}: {by} declares {count}, counted from 0", used.Line);
        }
    }

    /// <summary>The next line of the section, which must have this many fields.</summary>
    private ReadOnlySpan<byte> NextFields(int count)
    {
        if (!NextContent())
        {
            throw source.Error($"the file is cut short: it ends within {section}");
        }

        ReadOnlySpan<byte> content = Content, rest = content;
        int found = 0;
        while (!Words.Take(ref rest).IsEmpty)
        {
            found++;
        }

        return found == count
            ? content
            : throw source.Error(
                $"{section} needs {count} field{(count > 1 ? "s" : "")} here, not {Words.Quote(content)}");
    }

    private bool NextContent()
    {
        while (source.NextLine())
        {
            if (!Content.IsEmpty)
            {
                return true;
            }
        }

        return false;
    }
}
