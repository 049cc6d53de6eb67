using System.Text.Json;
using CutLift.Formats;
using CutLift.Solving.State;

namespace CutLift.Solving.Resuming;

/// <summary>A work folder's files. Each is written whole or not at all, with the format and the model's hash.</summary>
internal sealed class RecordFiles(WorkOptions work, string modelHash, Action<string> note)
{
    /// <summary>A temporary file that is younger may be in the hands of a task that outlived its solve.</summary>
    private static readonly TimeSpan LitterAge = TimeSpan.FromHours(1);

    private readonly HashSet<string> damaged = [];

    public string PathOf(string name) => Path.Combine(work.Folder, name);

    /// <summary>
    /// The names of the records in a subfolder. Opening a folder also makes NFS ask the server whether it has changed,
    /// whereas asking for one file may get an answer that is a minute old.
    /// </summary>
    public string[] List(string subfolder) =>
    [
        .. Find(subfolder, "*.json").Order(StringComparer.Ordinal)
            .Select(path => Path.Combine(subfolder, Path.GetFileName(path))),
    ];

    /// <summary>The record, or null if it is missing or damaged. An unknown format or model is refused.</summary>
    public T? Read<T>(string name, Predicate<T> isWellFormed)
        where T : FolderRecord
    {
        string path = PathOf(name);
        try
        {
            using var document = JsonDocument.Parse(StaleHandles.Retry(() => work.Get(path)));
            RequireOurs(path, document.RootElement);
            if (document.Deserialize(typeof(T), RecordJson.Default) is T record && isWellFormed(record))
            {
                return record;
            }
        }
        catch (IOException missing) when (missing is FileNotFoundException or DirectoryNotFoundException)
        {
            return null;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw Unreadable(path, failure);
        }
        catch (JsonException)
        {
            // Noted below.
        }

        if (damaged.Add(name))
        {
            note($"{path} is cut short or damaged, and is set aside.");
        }

        return null;
    }

    public void Write<T>(string name, T record)
        where T : FolderRecord
    {
        FolderRecord stamped = record with { Format = FolderRecord.ThisFormat, Model = modelHash };
        byte[] bytes = [.. JsonSerializer.SerializeToUtf8Bytes(stamped, typeof(T), RecordJson.Default), (byte)'\n'];
        string path = PathOf(name);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        AtomicFile.Write(path, stream => work.Put(stream, bytes));
    }

    /// <summary>Deletes what a process was writing when it was killed.</summary>
    public void RemoveLitter(params string[] subfolders)
    {
        foreach (string path in subfolders.SelectMany(subfolder => Find(subfolder, ".cutlift-*.tmp")))
        {
            if (DateTime.UtcNow - File.GetLastWriteTimeUtc(path) > LitterAge)
            {
                File.Delete(path);
            }
        }
    }

    private static InputException Unreadable(string path, Exception failure)
    {
        string cause = failure is IOException ? failure.Message.Split(" : '")[0] : "permission denied";
        return new InputException(path, 0, $"cannot be read: {cause}", failure);
    }

    private string[] Find(string subfolder, string pattern)
    {
        try
        {
            return StaleHandles.Retry(() => Directory.GetFiles(PathOf(subfolder), pattern));
        }
        catch (DirectoryNotFoundException)
        {
            return [];
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw Unreadable(PathOf(subfolder), failure);
        }
    }

    private void RequireOurs(string path, JsonElement record)
    {
        if (record.ValueKind != JsonValueKind.Object
            || !record.TryGetProperty("format", out JsonElement format) || format.ValueKind != JsonValueKind.Number)
        {
            throw new InputException(path, 0, "is no record of a solve; choose another work folder");
        }

        if (!format.TryGetInt32(out int number) || number is < FolderRecord.FirstFormat or > FolderRecord.ThisFormat)
        {
            string known = $"{FolderRecord.FirstFormat} to {FolderRecord.ThisFormat}";
            throw new InputException(
                path, 0, $"has format {format}, but this release reads {known}; use a newer release");
        }

        if (!record.TryGetProperty("model", out JsonElement model) || model.ToString() != modelHash)
        {
            throw new InputException(work.Folder, 0, "is the work folder of another model; choose another");
        }
    }
}
