using System.Runtime.InteropServices;
using static CutLift.Scip.Native;

namespace CutLift.Scip;

/// <summary>Where a column or a row stands in a basis.</summary>
internal enum ScipLpState
{
    AtLower,
    Basic,
    AtUpper,
}

internal enum ScipLpStatus
{
    Optimal,
    Infeasible,
    PastLimit,
    Unfinished,
}

/// <summary>The sparse dual simplex under SCIP, on its own, for minimising. Changes are passed on in batches.</summary>
internal sealed class ScipLp : IDisposable
{
    private const int Okay = 1;
    private const int Scaling = 2, Presolving = 3, Pricing = 4, FeasibilityTolerance = 6, DualTolerance = 7;
    private const int ObjectiveLimit = 9, IterationLimit = 10, QuickSteepestEdge = 5;

    private readonly List<int> starts = [], columns = [], changed = [];
    private readonly List<double> values = [], rowLower = [], rowUpper = [], newLower = [], newUpper = [];
    private readonly double infinity;
    private nint lp;

    public ScipLp(ReadOnlySpan<double> costs, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper)
    {
        ScipLibrary.EnsureUsable();
        ScipMessages.CatchErrors();
        ScipEngine.Check(SCIPlpiCreate(out lp, 0, "node", 1));
        NativeErrorStream.Mute();
        infinity = SCIPlpiInfinity(lp);

        // Another LP solver may not know one of these, which costs no more than time.
        _ = SCIPlpiSetIntpar(lp, Scaling, 0);
        _ = SCIPlpiSetIntpar(lp, Presolving, 0);
        _ = SCIPlpiSetIntpar(lp, Pricing, QuickSteepestEdge);
        _ = SCIPlpiSetRealpar(lp, FeasibilityTolerance, 1e-7);
        _ = SCIPlpiSetRealpar(lp, DualTolerance, 1e-9);
        ScipEngine.Check(SCIPlpiAddCols(lp, costs.Length, costs, lower, upper, 0, 0, 0, 0, 0));
    }

    /// <summary>The pivots of the last solve.</summary>
    public int Iterations => SCIPlpiGetIterations(lp, out int iterations) == Okay ? iterations : 0;

    public void AddRow(ReadOnlySpan<int> variables, ReadOnlySpan<double> coefficients, double lower, double upper)
    {
        starts.Add(columns.Count);
        columns.AddRange(variables);
        values.AddRange(coefficients);
        rowLower.Add(Math.Max(lower, -infinity));
        rowUpper.Add(Math.Min(upper, infinity));
    }

    public void SetBounds(int column, double lower, double upper)
    {
        changed.Add(column);
        newLower.Add(lower);
        newUpper.Add(upper);
    }

    /// <summary>Deletes the rows marked with 1. Each mark becomes its row's new number, or −1.</summary>
    public void DeleteRows(Span<int> marks)
    {
        Flush();
        ScipEngine.Check(SCIPlpiDelRowset(lp, marks));
    }

    /// <summary>Solves until the value is known to pass the limit, or the pivots run out, or the stop comes.</summary>
    public ScipLpStatus Solve(double limit, int mostPivots, CancellationToken stop)
    {
        Flush();
        _ = SCIPlpiSetRealpar(lp, ObjectiveLimit, Math.Min(limit, infinity));
        _ = SCIPlpiSetIntpar(lp, IterationLimit, mostPivots);
        int code;
        using (stop.Register(() => _ = SCIPlpiInterrupt(lp, 1)))
        {
            code = stop.IsCancellationRequested ? 0 : SCIPlpiSolveDual(lp);
        }

        return code != Okay ? ScipLpStatus.Unfinished
            : SCIPlpiIsOptimal(lp) != 0 ? ScipLpStatus.Optimal
            : SCIPlpiHasDualRay(lp) != 0 ? ScipLpStatus.Infeasible
            : SCIPlpiIsObjlimExc(lp) != 0 ? ScipLpStatus.PastLimit
            : ScipLpStatus.Unfinished;
    }

    /// <summary>Forgets the basis, so that the next solve starts afresh.</summary>
    public void Forget() => _ = SCIPlpiClearState(lp);

    /// <summary>A row's dual value is negative where its upper side binds. False if the solver has none.</summary>
    public bool TryRead(out double value, Span<double> point, Span<double> duals, Span<double> activities) =>
        SCIPlpiGetSol(lp, out value, point, duals, activities, 0) == Okay;

    /// <summary>The multipliers that show an LP infeasible, with the signs of dual values.</summary>
    public bool TryReadRay(Span<double> multipliers) => SCIPlpiGetDualfarkas(lp, multipliers) == Okay;

    public bool TryReadBasis(Span<ScipLpState> columnStates, Span<ScipLpState> rowStates)
    {
        Flush();
        return SCIPlpiGetBase(lp, columnStates, rowStates) == Okay;
    }

    public void SetBasis(ReadOnlySpan<ScipLpState> columnStates, ReadOnlySpan<ScipLpState> rowStates)
    {
        Flush();
        _ = SCIPlpiSetBase(lp, columnStates, rowStates);
    }

    public void Dispose()
    {
        if (lp != 0)
        {
            _ = SCIPlpiFree(ref lp);
            lp = 0;
            NativeErrorStream.Release();
        }
    }

    private static Span<T> All<T>(List<T> list) => CollectionsMarshal.AsSpan(list);

    private void Flush()
    {
        if (changed.Count > 0)
        {
            ScipEngine.Check(SCIPlpiChgBounds(lp, changed.Count, All(changed), All(newLower), All(newUpper)));
        }

        if (starts.Count > 0)
        {
            int rows = starts.Count;
            ScipEngine.Check(SCIPlpiAddRows(
                lp, rows, All(rowLower), All(rowUpper), 0, values.Count, All(starts), All(columns), All(values)));
        }

        Array.ForEach([starts, columns, changed], list => list.Clear());
        Array.ForEach([values, rowLower, rowUpper, newLower, newUpper], list => list.Clear());
    }
}
