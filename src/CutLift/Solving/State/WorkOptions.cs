namespace CutLift.Solving.State;

/// <summary>Where a solve is recorded, and who searches its parts.</summary>
/// <param name="Folder">The work folder.</param>
internal sealed record WorkOptions(string Folder)
{
    public const int MostParts = 100_000;

    /// <summary>How many parts to split into. If the folder has another number, what is left is split anew.</summary>
    public int? Parts { get; init; }

    /// <summary>For a task on a cluster: the one part to search, in a folder that another process holds.</summary>
    public int? OnlyPart { get; init; }

    /// <summary>Has other processes search the parts, and returns when they have ended.</summary>
    public Action<IRecordedParts>? SearchElsewhere { get; init; }

    /// <summary>Puts a record's bytes in its file. Tests make this fail as a disk does.</summary>
    public Action<Stream, byte[]> Put { get; init; } = (stream, bytes) => stream.Write(bytes);

    /// <summary>Gets the bytes of the record at a path. Tests make this fail as a network does.</summary>
    public Func<string, byte[]> Get { get; init; } = File.ReadAllBytes;
}
