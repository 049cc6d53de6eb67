using System.Diagnostics;
using CutLift.Modeling;

namespace CutLift.Solving.Explaining;

/// <summary>
/// Leaves out rows and bounds for as long as the rest stays infeasible. A block that cannot go whole is halved, so that
/// k members among n take about <c>2k·log n</c> solves.
/// </summary>
internal sealed class ConflictFilter(Model model, TimeSpan limit, CancellationToken cancellation)
{
    /// <summary>One solve gets this share of the time that is left, so that a hard one cannot take it all.</summary>
    private const double TimeShare = 0.2;

    private readonly long started = Stopwatch.GetTimestamp();
    private readonly HashSet<Member> kept = [];
    private bool isIrreducible = true;

    private TimeSpan TimeLeft => TimeSpan.FromTicks(Math.Max(0, (limit - Stopwatch.GetElapsedTime(started)).Ticks));

    public Conflict Run()
    {
        Member[] rows = [.. model.Rows.Select(row => new Member(row, null, false))];
        Member[] bounds = [.. model.Variables.SelectMany(BoundsOf)];
        kept.UnionWith(rows.Concat(bounds));
        if (HasSolution(TimeLeft) is var whole and not false)
        {
            return new Conflict(whole == true ? ConflictStatus.Feasible : ConflictStatus.Undecided);
        }

        // Rows go first, since bounds keep the solves easy. The bounds of variables in no row then go in one step.
        Thin(rows);
        HashSet<int> used = [.. rows.Where(kept.Contains).SelectMany(member => member.Row!.Support())];
        Thin(Array.FindAll(bounds, member => !used.Contains(member.Variable!.Index)));
        Thin(Array.FindAll(bounds, member => used.Contains(member.Variable!.Index)));
        return new Conflict(isIrreducible ? ConflictStatus.Irreducible : ConflictStatus.Unfinished)
        {
            Rows = [.. rows.Where(kept.Contains).Select(member => member.Row!)],
            LowerBounds = [.. bounds.Where(one => kept.Contains(one) && !one.IsUpper).Select(one => one.Variable!)],
            UpperBounds = [.. bounds.Where(one => kept.Contains(one) && one.IsUpper).Select(one => one.Variable!)],
        };
    }

    private static (double Lower, double Upper) WidestOf(Variable variable) =>
        variable.Kind == VariableKind.Binary ? (0, 1) : (double.NegativeInfinity, double.PositiveInfinity);

    private static IEnumerable<Member> BoundsOf(Variable variable) =>
    [
        .. variable.Lower > WidestOf(variable).Lower ? [new Member(null, variable, false)] : Array.Empty<Member>(),
        .. variable.Upper < WidestOf(variable).Upper ? [new Member(null, variable, true)] : Array.Empty<Member>(),
    ];

    private void Thin(Member[] block)
    {
        if (block.Length == 0 || TimeLeft == TimeSpan.Zero || cancellation.IsCancellationRequested)
        {
            isIrreducible &= block.Length == 0;
            return;
        }

        kept.ExceptWith(block);
        bool? hasSolution = TryHasSolution();
        if (hasSolution == false)
        {
            return;
        }

        kept.UnionWith(block);
        if (block.Length == 1)
        {
            isIrreducible &= hasSolution == true;
            return;
        }

        Thin(block[..(block.Length / 2)]);
        Thin(block[(block.Length / 2)..]);
    }

    private bool? TryHasSolution()
    {
        try
        {
            return HasSolution(TimeLeft * TimeShare);
        }
        catch (SolverException)
        {
            return null; // without its bounds a model can be beyond the numerics
        }
    }

    /// <summary>Whether what is kept has a solution; null if the time runs out.</summary>
    private bool? HasSolution(TimeSpan time)
    {
        Model left = ModelCopy.Of(
            model,
            v => (kept.Contains(new(null, v, false)) ? v.Lower : WidestOf(v).Lower,
                kept.Contains(new(null, v, true)) ? v.Upper : WidestOf(v).Upper),
            model.Rows.Where(row => kept.Contains(new(row, null, false))),
            new Objective(model.Sense, []));
        SolveResult result = Solver.Solve(left, new SolveOptions { TimeLimit = time }, null, cancellation);
        return result.Solution is not null ? true : result.Status == SolveStatus.Infeasible ? false : null;
    }

    /// <summary>A row, or one bound of a variable.</summary>
    private readonly record struct Member(Row? Row, Variable? Variable, bool IsUpper);
}
