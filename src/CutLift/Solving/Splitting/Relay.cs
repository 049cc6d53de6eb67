using CutLift.Solving.State;

namespace CutLift.Solving.Splitting;

/// <summary>Hands the reports of an inner search, which knows only its own part, to whoever knows the whole.</summary>
internal sealed class Relay(Action<SolveProgress> receive) : IProgress<SolveProgress>
{
    /// <summary>The options of an inner search that starts now, and must end when the outer one does.</summary>
    public static SolveOptions OptionsWithin(SolveContext outer) => outer.Options with
    {
        TimeLimit = outer.Options.TimeLimit - outer.Elapsed is TimeSpan left
            ? TimeSpan.FromTicks(Math.Max(0, left.Ticks))
            : null,
    };

    /// <summary>Moves an inner search's counts to the outer one, whose root is that of the first to have one.</summary>
    public static void MoveStatistics(SolveContext inner, SolveContext outer)
    {
        (SolveStatistics from, SolveStatistics to) = (inner.Statistics, outer.Statistics);
        to.Absorb(from);
        to.DiagramRows = Math.Max(to.DiagramRows, from.DiagramRows);
        if (to.RootTime == TimeSpan.Zero && from.RootTime > TimeSpan.Zero)
        {
            to.RootTime = from.RootTime + outer.Elapsed - inner.Elapsed;
        }
    }

    public void Report(SolveProgress value) => receive(value);
}
