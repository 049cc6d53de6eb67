using System.ComponentModel;
using System.Diagnostics;
using System.Text;

namespace CutLift.Cli.Campaigns;

/// <summary>A process that has ended: what it wrote, and what it cost from its start to its exit.</summary>
/// <param name="ExitCode">On Unix, 128 plus the signal's number where a signal ended it.</param>
/// <param name="Output">Its standard output.</param>
/// <param name="Error">Its standard error.</param>
/// <param name="Seconds">Wall-clock time, start-up included.</param>
/// <param name="PeakMegabytes">The most resident memory seen, in 2^20 bytes; null if none was seen.</param>
/// <param name="Overran">Whether it was killed for taking too long.</param>
internal sealed record MeasuredProcess(
    int ExitCode, string Output, string Error, double Seconds, double? PeakMegabytes, bool Overran)
{
    /// <summary>Runs a program with its arguments, through no shell. Cancelling kills it, then throws.</summary>
    /// <exception cref="Win32Exception">The program cannot be started.</exception>
    public static MeasuredProcess Run(
        IReadOnlyList<string> command, TimeSpan? killAfter, string input = "", CancellationToken cancellation = default)
    {
        cancellation.ThrowIfCancellationRequested();
        var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        var start = new ProcessStartInfo(command[0], command.Skip(1))
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardInputEncoding = utf8,
            StandardOutputEncoding = utf8,
            StandardErrorEncoding = utf8,
        };
        var clock = Stopwatch.StartNew();
        using Process process = Process.Start(start)!;
        Task<string> output = OnOwnThread(process.StandardOutput.ReadToEnd);
        Task<string> error = OnOwnThread(process.StandardError.ReadToEnd);
        Feed(process.StandardInput, input);

        long peak = 0;
        bool overran = false;

        // The system forgets a process's peak when it exits, so it is sampled: often at first, then ten times a second.
        while (!process.WaitForExit((int)Math.Clamp(clock.ElapsedMilliseconds / 20, 10, 100)))
        {
            peak = Math.Max(peak, PeakBytes(process));
            overran = clock.Elapsed > killAfter;
            if (overran || cancellation.IsCancellationRequested)
            {
                process.Kill(entireProcessTree: true);
                process.WaitForExit();
            }
        }

        double seconds = clock.Elapsed.TotalSeconds;
        cancellation.ThrowIfCancellationRequested();
        double? megabytes = peak > 0 ? peak / 1048576.0 : null;
        return new MeasuredProcess(process.ExitCode, output.Result, error.Result, seconds, megabytes, overran);
    }

    /// <summary>A full pipe would stall the process, so its readers never queue for the thread pool.</summary>
    private static Task<string> OnOwnThread(Func<string> read) =>
        Task.Factory.StartNew(read, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private static void Feed(StreamWriter pipe, string input)
    {
        try
        {
            pipe.Write(input);
            pipe.Close();
        }
        catch (IOException)
        {
            // It ended without reading; its exit code says why.
        }
    }

    private static long PeakBytes(Process process)
    {
        try
        {
            process.Refresh();

            // macOS reports no peak, only the present size.
            return Math.Max(process.PeakWorkingSet64, process.WorkingSet64);
        }
        catch (Exception ended) when (ended is InvalidOperationException or Win32Exception)
        {
            return 0;
        }
    }
}
