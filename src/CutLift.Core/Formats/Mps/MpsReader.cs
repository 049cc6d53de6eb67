using CutLift.Modeling;

namespace CutLift.Formats;

/// <summary>
/// Reads MPS files: finds the sections, and hands each line of data to <see cref="MpsMatrix"/> or
/// <see cref="MpsNonlinear"/>. Lines are cut at blanks until one makes sense only in fixed columns.
/// </summary>
internal sealed class MpsReader
{
    private readonly TextSource source;
    private readonly MpsFields fields;
    private readonly ModelDraft draft;
    private readonly MpsMatrix matrix;
    private readonly MpsNonlinear nonlinear;
    private Action? readData;
    private string section = "", name = "";
    private ObjectiveSense? sense, senseInComment;
    private bool isFixed;

    private MpsReader(TextSource source)
    {
        this.source = source;
        fields = new MpsFields(source);
        draft = new ModelDraft(source);
        matrix = new MpsMatrix(source, fields, draft);
        nonlinear = new MpsNonlinear(source, fields, draft, matrix);
        fields.IsKnownName = matrix.IsRowOrColumn;
    }

    public static Model Read(TextSource source) => new MpsReader(source).ReadModel();

    private Model ReadModel()
    {
        while (section != "ENDATA")
        {
            if (!NextLine())
            {
                throw source.Error("the file is cut short: expected ENDATA");
            }

            if (!TryEnterSection())
            {
                ReadData();
            }
        }

        // Remarks may follow the end, but no section that would be lost.
        while (NextLine())
        {
            if (TryEnterSection() && section != "ENDATA")
            {
                throw source.Error($"a {section} section follows ENDATA");
            }
        }

        Objective objective = matrix.Finish(sense ?? senseInComment ?? ObjectiveSense.Minimize);
        nonlinear.AddCones();
        return draft.Build(objective, name);
    }

    private bool NextLine()
    {
        while (source.NextLine())
        {
            fields.CutAtBlanks();
            if (source.Line[0] != '*' && fields.Count > 0 && fields[0] is not [(byte)'*'])
            {
                return true;
            }

            // PuLP states the sense in this comment alone.
            if (section == "" && Words.StartsWith(source.Line, "*SENSE:"))
            {
                senseInComment = Senses.Find(Words.Trim(source.Line["*SENSE:".Length..]));
            }
        }

        return false;
    }

    /// <summary>Free MPS need not indent data, so a heading is known by its word and by the fields after it.</summary>
    private bool HasShapeOfHeading()
    {
        bool indented = Words.IsBlank(source.Line[0]);
        return fields.Count switch
        {
            1 => section != "CSECTION" || draft.Names.Find(fields[0]) < 0,
            _ when Words.Is(fields[0], "NAME") && readData is null => true,
            2 => !indented || !NumberText.TryParse(fields[1], out _),
            _ when Words.Is(fields[0], "CSECTION") => !NumberText.TryParse(fields[fields.Count - 1], out _),
            _ => !indented && (Words.Is(fields[0], "QCMATRIX") || Words.Is(fields[0], "QSECTION")),
        };
    }

    private bool TryEnterSection()
    {
        if (fields[0].Length < 3 || !HasShapeOfHeading())
        {
            return false;
        }

        string keyword = Words.Decode(fields[0]).ToUpperInvariant();
        ReadOnlySpan<byte> argument = Words.Trim(Words.Trim(source.Line)[fields[0].Length..]);
        if (keyword == "NAME")
        {
            name = Words.Decode(argument.EndsWith(" FREE"u8) ? Words.Trim(argument[..^4]) : argument);
        }
        else if (DataReader(keyword, argument) is Action reader)
        {
            if (section == "OBJSENSE" && sense is null)
            {
                throw fields.Expected("MIN or MAX");
            }

            readData = reader;
        }
        else
        {
            return false;
        }

        section = keyword;
        return true;
    }

    private Action? DataReader(string keyword, ReadOnlySpan<byte> argument) => keyword switch
    {
        "OBJSENSE" or "OBJSENS" => Setting(argument, word => sense = Senses.Parse(source, word)),
        "OBJNAME" => Setting(argument, matrix.NameObjective),
        "ROWS" or "LAZYCONS" or "USERCUTS" or "DELAYEDROWS" or "MODELCUTS" => matrix.ReadRow,
        "COLUMNS" => matrix.ReadColumn,
        "RHS" => matrix.ReadSide,
        "RANGES" => matrix.ReadRange,
        "BOUNDS" => matrix.Bounds.Read,
        "QUADOBJ" or "QMATRIX" or "QSECTION" or "QCMATRIX" => nonlinear.StartMatrix(keyword, argument),
        "CSECTION" => nonlinear.StartCone(),
        "SOS" or "SETS" => matrix.Sets.ReadLine,
        "REFROW" => Refusal("reference rows of special ordered sets (REFROW)"),
        "INDICATORS" => matrix.ReadIndicator,
        "GENCONS" => Refusal("general constraints"),
        "PWLOBJ" or "PWLNAM" or "PWLCON" or "PWL" => Refusal("piecewise-linear functions"),
        "SCENARIO" or "SCENARIOS" => Refusal("multiple scenarios"),
        "ENDATA" => Refusal("data after ENDATA"),
        _ => null,
    };

    /// <summary>A section of one word, on the line of its heading or on the next.</summary>
    private Action Setting(ReadOnlySpan<byte> argument, Action<ReadOnlySpan<byte>> set)
    {
        if (!argument.IsEmpty)
        {
            set(argument);
        }

        return () => set(Words.Trim(source.Line));
    }

    /// <summary>The heading alone is harmless: some programs write it before an empty section.</summary>
    private Action Refusal(string features) => () => throw source.Unsupported(features);

    /// <summary>Each reader checks its whole line before it changes anything, so a line can be tried twice.</summary>
    private void ReadData()
    {
        if (readData is null)
        {
            throw fields.Expected("an MPS section such as NAME or ROWS");
        }

        // A name of the first two fields may be new, and so cannot be told from a comment.
        bool hasType = section is not ("COLUMNS" or "RHS" or "RANGES");
        fields.DropComment(hasType ? 2 : 1);
        if (isFixed)
        {
            fields.TryCutAtColumns();
        }

        try
        {
            readData();
        }
        catch (InputException) when (!isFixed)
        {
            if (!(isFixed = TryReadAsFixed(readData)))
            {
                throw;
            }
        }
    }

    private bool TryReadAsFixed(Action read)
    {
        int words = fields.Count;
        try
        {
            if (fields.TryCutAtColumns() && fields.Count < words)
            {
                read();
                return true;
            }
        }
        catch (InputException)
        {
            // The fault that was found in the free format is the one to report.
        }

        return false;
    }
}
