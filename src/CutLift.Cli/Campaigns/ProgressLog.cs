using Spectre.Console;
using Spectre.Console.Rendering;
using static System.FormattableString;

namespace CutLift.Cli.Campaigns;

/// <summary>Shows runs as they end: a line each, and on a terminal a bar with the time left.</summary>
internal sealed class ProgressLog
{
    private readonly Action<string> writeLine;
    private readonly ProgressTask? bar;
    private readonly int total;
    private int done;

    private ProgressLog(int done, int total, Action<string> writeLine, ProgressTask? bar) =>
        (this.done, this.total, this.writeLine, this.bar) = (done, total, writeLine, bar);

    /// <summary>Shows progress for as long as <paramref name="work"/> takes.</summary>
    public static void Show(TextWriter log, int done, int total, Action<ProgressLog> work)
    {
        if (log != Console.Error || Console.IsErrorRedirected || Environment.GetEnvironmentVariable("TERM") == "dumb")
        {
            work(new ProgressLog(done, total, log.WriteLine, bar: null));
            return;
        }

        IAnsiConsole console = AnsiConsole.Create(
            new AnsiConsoleSettings { Out = new AnsiConsoleOutput(log), Interactive = InteractionSupport.Yes });
        Progress progress = console.Progress().AutoClear(true)
            .Columns(new ProgressBarColumn { Width = 30 }, new TimeLeftColumn(done));

        // Drawing takes processor time from the runs that are being timed.
        progress.RefreshRate = TimeSpan.FromSeconds(0.5);
        progress.Start(context =>
        {
            ProgressTask bar = context.AddTask("runs", maxValue: total).Value(done);
            work(new ProgressLog(done, total, console.WriteLine, bar));
        });
    }

    public void WriteLine(string line) => writeLine(line);

    public void Add(RunResult result, IEnumerable<Contradiction> contradictions)
    {
        done++;
        bar?.Increment(1);
        string value = result.Objective is double objective ? Invariant($" {objective:G10}") : "";
        string ending = Invariant($"{result.Status}{value} in {result.WallSeconds:F2} s");
        writeLine($"[{done}/{total}] {result.Instance} {result.Method}: {ending}  {result.Message}".TrimEnd());
        if (contradictions.FirstOrDefault() is Contradiction contradiction)
        {
            writeLine($"CONTRADICTION {contradiction}");
        }
    }

    /// <summary>Spectre's own estimate looks back half a minute, which one long run can outlast.</summary>
    private sealed class TimeLeftColumn(int doneBefore) : ProgressColumn
    {
        private double lastCount = doneBefore;
        private TimeSpan? end;

        public override IRenderable Render(RenderOptions options, ProgressTask task, TimeSpan deltaTime)
        {
            TimeSpan elapsed = task.ElapsedTime ?? TimeSpan.Zero;
            if (task.Value > lastCount)
            {
                lastCount = task.Value;
                end = elapsed * ((task.MaxValue - doneBefore) / (task.Value - doneBefore));
            }

            string left = end > elapsed ? $", about {Clock(end.Value - elapsed)} left" : "";
            return new Text(Invariant($"{task.Value}/{task.MaxValue} runs in {Clock(elapsed)}{left}"));
        }

        private static string Clock(TimeSpan time) => Invariant($"{(long)time.TotalHours}:{time:mm\\:ss}");
    }
}
