using System.Runtime.InteropServices;
using CutLift.Formats;

namespace CutLift.Tests.Resuming;

/// <summary>With stand-ins for fsync and close. <c>.ci/check-file-systems</c> replaces the C library's own.</summary>
public sealed class FailingDiskTests : IDisposable
{
    private const int Interrupted = 4, InputOutput = 5, Invalid = 22, NoSpace = 28;

    private readonly ScratchFolder scratch = new();

    private static DiskCalls Sound => DiskCalls.OfSystem!;

    public void Dispose() => scratch.Dispose();

    [UnixFact]
    public void A_failed_flush_leaves_the_old_file_and_is_named() =>
        AssertRefused(Sound with { Sync = _ => NoSpace }, NoSpace);

    [UnixFact]
    public void A_failed_close_leaves_the_old_file_and_is_named() =>
        AssertRefused(new DiskCalls(_ => Invalid, file => Sound.Close(file) + InputOutput), InputOutput);

    [UnixFact]
    public void A_file_system_that_has_no_flush_is_written_to()
    {
        foreach (int answer in (int[])[Invalid, OperatingSystem.IsLinux() ? 95 : 45])
        {
            Assert.Equal("new", File.ReadAllText(Replace(Sound with { Sync = _ => answer })));
        }
    }

    [UnixFact]
    public void An_interrupted_flush_is_repeated() =>
        AssertRefused(Sound with { Sync = Answers(new Queue<int>([Interrupted, Interrupted, NoSpace])) }, NoSpace);

    [UnixFact]
    public void The_systems_calls_give_their_error_numbers()
    {
        const int badDescriptor = 9;
        Assert.Equal((badDescriptor, badDescriptor), (Sound.Sync(-1), Sound.Close(-1)));
    }

    private static Func<int, int> Answers(Queue<int> answers) => _ => answers.Dequeue();

    private string Replace(DiskCalls disk)
    {
        string path = scratch.Write("file", "old");
        AtomicFile.Write(path, stream => stream.Write("new"u8), disk);
        return path;
    }

    private void AssertRefused(DiskCalls disk, int error)
    {
        string message = Assert.Throws<IOException>(() => Replace(disk)).Message;
        string cause = Marshal.GetPInvokeErrorMessage(error);
        Assert.Equal($"{scratch.PathOf("file")}:0: cannot be written: {cause}", message);
        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(scratch.Root))));
    }
}
