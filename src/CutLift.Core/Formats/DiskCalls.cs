using System.Runtime.InteropServices;

namespace CutLift.Formats;

/// <summary>
/// Ends the writing of a file, and tells whether the data reached the disk. A network file system may report a full
/// quota only to <c>fsync</c> or <c>close</c>, and on Unix .NET drops the errors of both.
/// </summary>
/// <param name="Sync">Flushes a file descriptor, and gives the error number or 0.</param>
/// <param name="Close">Closes one, and gives the same.</param>
internal sealed record DiskCalls(Func<int, int> Sync, Func<int, int> Close)
{
    private const int Interrupted = 4;

    /// <summary>EINVAL, ENOSYS and ENOTSUP: the file system has no flush, which is no fault of the data.</summary>
    private static readonly int[] Unsupported = OperatingSystem.IsLinux() ? [22, 38, 95] : [22, 78, 45, 102];

    /// <summary>The calls of the C library that the process has already loaded; null on Windows.</summary>
    public static DiskCalls? OfSystem { get; } =
        !OperatingSystem.IsWindows() && Find("fsync") is { } sync && Find("close") is { } close
            ? new DiskCalls(sync, close)
            : null;

    /// <summary>Puts the file on the disk and closes it.</summary>
    /// <exception cref="IOException">Some of the data may be lost.</exception>
    public void Finish(FileStream stream)
    {
        stream.Flush();
        var handle = stream.SafeFileHandle;
        int descriptor = (int)handle.DangerousGetHandle(), error;
        do
        {
            error = Sync(descriptor);
        }
        while (error == Interrupted);

        Require(Unsupported.Contains(error) ? 0 : error);
        if (OperatingSystem.IsMacOS())
        {
            stream.Flush(flushToDisk: true); // only this empties the drive's own cache there
        }

        // Even a close that fails frees the descriptor, so nothing may close it again.
        handle.SetHandleAsInvalid();
        error = Close(descriptor);
        Require(error == Interrupted ? 0 : error);
    }

    private static void Require(int error)
    {
        if (error != 0)
        {
            throw new IOException(Marshal.GetPInvokeErrorMessage(error), error);
        }
    }

    private static Func<int, int>? Find(string name) =>
        NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), name, out nint function)
            ? descriptor => Call(function, descriptor)
            : null;

    private static unsafe int Call(nint function, int descriptor) =>
        ((delegate* unmanaged<int, int>)function)(descriptor) == 0 ? 0 : Marshal.GetLastSystemError();
}
