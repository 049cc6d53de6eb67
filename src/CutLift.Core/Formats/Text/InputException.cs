namespace CutLift.Formats;

/// <summary>A file that cannot be used as it is. The message starts <c>name:line:</c> and names the cause.</summary>
public sealed class InputException : Exception
{
    internal InputException(string fileName, long line, string cause, Exception? inner = null)
        : base(FormattableString.Invariant($"{fileName}:{line}: {cause}"), inner)
    {
        FileName = fileName;
        Line = line;
    }

    /// <summary>The file, as the caller named it.</summary>
    public string FileName { get; }

    /// <summary>The line of the fault, from 1; 0 where the file as a whole is at fault.</summary>
    public long Line { get; }
}
