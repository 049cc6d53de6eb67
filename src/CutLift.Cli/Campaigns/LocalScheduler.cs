using System.Collections.Concurrent;

namespace CutLift.Cli.Campaigns;

/// <summary>Works through runs on this machine, some at a time.</summary>
internal static class LocalScheduler
{
    /// <summary>
    /// Starts the runs in order, and hands their results to <paramref name="record"/> one at a time. If that throws,
    /// or on cancellation, the runs under way are stopped before this returns.
    /// </summary>
    public static void RunAll(
        IEnumerable<Run> runs, int jobs, Runner runner, Action<RunResult> record, CancellationToken cancellation)
    {
        var waiting = new ConcurrentQueue<Run>(runs);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var recording = new Lock();
        Task[] workers =
        [
            .. Enumerable.Range(0, Math.Min(jobs, waiting.Count)).Select(_ => Task.Factory.StartNew(
                Work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default)),
        ];
        Task.WhenAll(workers).GetAwaiter().GetResult();

        void Work()
        {
            try
            {
                while (waiting.TryDequeue(out Run? run))
                {
                    if (runner.Execute(run, stop.Token) is RunResult result)
                    {
                        lock (recording)
                        {
                            stop.Token.ThrowIfCancellationRequested();
                            record(result);
                        }
                    }
                }
            }
            catch (OperationCanceledException)
            {
                // What has not been recorded is left for the next time.
            }
            catch
            {
                stop.Cancel();
                throw;
            }
        }
    }
}
