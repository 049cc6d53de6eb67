using CutLift.Modeling;

namespace CutLift.Formats;

/// <summary>
/// Reads and writes models. The extension, less <c>.gz</c> and in any letter case, names the format:
/// <c>.cbf</c>, <c>.lp</c>, <c>.mps</c>, <c>.nl</c> and <c>.opb</c> (read only), or <c>.txt</c> for the paper's.
/// A <c>.txt</c> behind one of the others, as an editor adds it, is passed over in reading.
/// </summary>
public static class ModelFile
{
    private const string UnknownFormat =
        "the extension names no format; use .cbf, .lp, .mps, .nl, .opb or .txt, with or without .gz";

    /// <summary>Reads a model, plain or gzipped. A model without a name of its own takes the file's.</summary>
    /// <exception cref="InputException">The file is missing, malformed, too large or out of scope.</exception>
    public static Model Read(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        using TextSource source = TextSource.Open(path);
        return Read(source);
    }

    /// <summary>Writes a model, whole or not at all, and gzipped where the name ends in <c>.gz</c>.</summary>
    /// <exception cref="InputException">The format is unknown, or cannot hold a feature of the model.</exception>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public static void Write(Model model, string path)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(path);
        Action<Model, TextWriter> write = WriterFor(path);
        try
        {
            TextFile.Write(path, writer => write(model, writer));
        }
        catch (UnwritableModelException feature)
        {
            throw new InputException(path, 0, $"the .{WrittenAs(path)} format cannot hold {feature.Message}");
        }
    }

    /// <summary>Throws what <see cref="Write"/> would throw for any model, so that no long work is lost.</summary>
    internal static void EnsureWritable(string path)
    {
        _ = WriterFor(path);
        AtomicFile.EnsureWritable(path);
    }

    internal static Model Read(TextSource source)
    {
        Model model = FormatOf(source) switch
        {
            "cbf" => CbfReader.Read(source),
            "lp" => LpReader.Read(source),
            "mps" => MpsReader.Read(source),
            "nl" => NlReader.Read(source, Path.ChangeExtension(Bare(source.FileName), null)),
            "opb" => OpbReader.Read(source),
            "txt" => PaperReader.Read(source),
            _ => throw source.Error(UnknownFormat),
        };
        model.Name = model.Name.Length > 0 ? model.Name : Path.GetFileNameWithoutExtension(Bare(source.FileName));
        return model;
    }

    internal static Action<Model, TextWriter> WriterFor(string path) => WrittenAs(path) switch
    {
        "cbf" => WithHeads(CbfWriter.Write),
        "lp" => WithHeads(LpWriter.Write),
        "mps" => WithHeads(MpsWriter.Write),
        "txt" => PaperWriter.Write,
        "nl" or "opb" => throw new InputException(
            path, 0,
                $"{WrittenAs(path).ToUpperInvariant()} files are read but not written; use .cbf, .lp, .mps or .txt"),
        _ => throw new InputException(path, 0, UnknownFormat),
    };

    private static Action<Model, TextWriter> WithHeads(Action<Model, TextWriter> write) =>
        (model, writer) => write(NormHeads.Of(model)?.Model ?? model, writer);

    /// <summary>The paper's format, which starts with two counts, is also what we write as model.lp.txt.</summary>
    private static string FormatOf(TextSource source)
    {
        string format = FormatOf(source.FileName);
        if (format == ExtensionOf(Unpacked(source.FileName)))
        {
            return format;
        }

        source.HasPlainSpaces = format == "lp";
        return Words.Decode(source.PeekLine()).All(c => char.IsAsciiDigit(c) || char.IsWhiteSpace(c)) ? "txt" : format;
    }

    private static string FormatOf(string path) => ExtensionOf(Bare(path));

    private static string WrittenAs(string path) => ExtensionOf(Unpacked(path));

    private static string ExtensionOf(string path) => Path.GetExtension(path).TrimStart('.').ToLowerInvariant();

    /// <summary>The path up to the extension that names its format.</summary>
    private static string Bare(string path) =>
        Unpacked(path) is var plain && ExtensionOf(plain) == "txt"
        && ExtensionOf(plain[..^4]) is "cbf" or "lp" or "mps" or "nl" or "opb"
            ? plain[..^4]
            : plain;

    private static string Unpacked(string path) => TextFile.IsPacked(path) ? path[..^3] : path;
}
