using System.Diagnostics;
using CutLift.Cuts;
using CutLift.Diagrams;
using CutLift.Scip;
using CutLift.Solving.State;

namespace CutLift.Solving.Searches.Paper;

/// <summary>The paper's separation loop. SCIP calls it after each LP, until it finds no cut.</summary>
internal sealed class CutLoop : SeparatorPlugin
{
    /// <summary>Ten times the LP's tolerance, so that every cut moves the LP's solution.</summary>
    private const double LeastRelativeViolation = 1e-5;

    private const int MostSharedCutsInRound = 20;

    private readonly RowSeparator[][] atRoot, inTree;
    private readonly SolveContext context;
    private readonly double[] point, lastPoint;
    private readonly Cut[] sharedCuts;
    private readonly bool isBelowRoot;

    public CutLoop(
        ScipEngine engine, int variables, RowSeparator[][] atRoot, RowSeparator[][] inTree, SolveContext context)
        : base(engine)
    {
        (this.atRoot, this.inTree, this.context) = (atRoot, inTree, context);
        (point, lastPoint) = (new double[variables], new double[variables]);
        isBelowRoot = context.Shared?.HasRootEnded == true;
        sharedCuts = context.Shared?.Store<SharedCuts>().RootCuts.ToArray() ?? [];
        Array.Fill(lastPoint, double.NaN);
        Include("paper", inTree: inTree.Length > 0);
    }

    private SolveStatistics Statistics => context.Statistics;

    protected override ScipResult Separate()
    {
        // The same point again has no cut, or one that the LP cannot tell from no cut.
        Node.ReadPoint(point);
        if (point.AsSpan().SequenceEqual(lastPoint))
        {
            return ScipResult.DidNotFind;
        }

        point.CopyTo(lastPoint, 0);
        if (Node.Depth == 0 && AddSharedCuts() is not ScipResult.DidNotFind and ScipResult shared)
        {
            return shared;
        }

        try
        {
            return Round(Node.Depth == 0 && !isBelowRoot ? atRoot : inTree);
        }
        catch (OperationCanceledException) when (context.Stop.IsCancellationRequested)
        {
            return ScipResult.DidNotRun;
        }
    }

    /// <summary>A part starts from the cuts that other searches of the model have found at their roots.</summary>
    private ScipResult AddSharedCuts()
    {
        ScipResult result = ScipResult.DidNotFind;
        IEnumerable<Cut> deepest = sharedCuts.Where(IsWorthAdding)
            .OrderByDescending(cut => cut.Violation(point) / Vectors.LargestSize(cut.Values));
        foreach (Cut cut in deepest.Take(MostSharedCutsInRound).TakeWhile(_ => result != ScipResult.Cutoff))
        {
            result = Node.AddCut(cut.Indices, cut.Values, cut.RightSide, local: false, force: true);
        }

        return result;
    }

    /// <summary>A cut from each row that has one, by the first stage that finds any.</summary>
    private ScipResult Round(RowSeparator[][] stages)
    {
        ScipResult result = ScipResult.DidNotFind;
        for (int stage = 0; stage < stages.Length && result == ScipResult.DidNotFind; stage++)
        {
            foreach ((ISeparator separator, LiftCut? lift) in stages[stage])
            {
                if (result != ScipResult.Cutoff && Find(separator) is Cut found)
                {
                    Cut cut = lift is null ? found : Lift(lift, found);
                    if (IsWorthAdding(cut))
                    {
                        Record(cut, isLifted: cut != found);
                        result = Node.AddCut(cut.Indices, cut.Values, cut.RightSide, local: false, force: true);
                    }
                }
            }
        }

        return result;
    }

    private void Record(Cut cut, bool isLifted)
    {
        Statistics.Cuts++;
        Statistics.LiftedCuts += isLifted ? 1 : 0;
        if (Node.Depth == 0 && !isBelowRoot)
        {
            Statistics.RootCuts++;
            context.Shared?.Store<SharedCuts>().RootCuts.Enqueue(cut);
        }
    }

    private Cut? Find(ISeparator separator)
    {
        long started = Stopwatch.GetTimestamp();
        Cut? cut = separator.Separate(point, context.Stop);
        Statistics.SeparateTime += Stopwatch.GetElapsedTime(started);
        Statistics.Separations++;
        return cut;
    }

    private Cut Lift(LiftCut lift, Cut cut)
    {
        long started = Stopwatch.GetTimestamp();
        cut = lift(cut, point, context.Stop);
        Statistics.LiftTime += Stopwatch.GetElapsedTime(started);
        return cut;
    }

    private bool IsWorthAdding(Cut cut) => cut.Violation(point)
        > LeastRelativeViolation * Math.Max(1, Math.Max(Math.Abs(cut.RightSide), Vectors.LargestSize(cut.Values)));
}
