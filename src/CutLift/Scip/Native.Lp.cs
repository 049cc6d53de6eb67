using System.Runtime.InteropServices;

namespace CutLift.Scip;

// SCIP's interface to its LP solver.
internal static unsafe partial class Native
{
    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SCIPlpiCreate(out nint lp, nint messages, string name, int sense);

    [LibraryImport(Library)]
    public static partial int SCIPlpiFree(ref nint lp);

    [LibraryImport(Library)]
    public static partial int SCIPlpiSetIntpar(nint lp, int parameter, int value);

    [LibraryImport(Library)]
    public static partial int SCIPlpiSetRealpar(nint lp, int parameter, double value);

    [LibraryImport(Library)]
    public static partial double SCIPlpiInfinity(nint lp);

    [LibraryImport(Library)]
    public static partial int SCIPlpiAddCols(
        nint lp, int count, ReadOnlySpan<double> costs, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper,
        nint names, int nonZeros, nint starts, nint rows, nint values);

    [LibraryImport(Library)]
    public static partial int SCIPlpiAddRows(
        nint lp, int count, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, nint names, int nonZeros,
        ReadOnlySpan<int> starts, ReadOnlySpan<int> columns, ReadOnlySpan<double> values);

    [LibraryImport(Library)]
    public static partial int SCIPlpiDelRowset(nint lp, Span<int> marks);

    [LibraryImport(Library)]
    public static partial int SCIPlpiChgBounds(
        nint lp, int count, ReadOnlySpan<int> columns, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper);

    [LibraryImport(Library)]
    public static partial int SCIPlpiSolveDual(nint lp);

    [LibraryImport(Library)]
    public static partial int SCIPlpiInterrupt(nint lp, uint interrupt);

    [LibraryImport(Library)]
    public static partial int SCIPlpiClearState(nint lp);

    [LibraryImport(Library)]
    public static partial uint SCIPlpiIsOptimal(nint lp);

    [LibraryImport(Library)]
    public static partial uint SCIPlpiHasDualRay(nint lp);

    [LibraryImport(Library)]
    public static partial uint SCIPlpiIsObjlimExc(nint lp);

    [LibraryImport(Library)]
    public static partial int SCIPlpiGetIterations(nint lp, out int iterations);

    [LibraryImport(Library)]
    public static partial int SCIPlpiGetSol(
        nint lp, out double value, Span<double> point, Span<double> duals, Span<double> activities, nint reducedCosts);

    [LibraryImport(Library)]
    public static partial int SCIPlpiGetDualfarkas(nint lp, Span<double> multipliers);

    [LibraryImport(Library)]
    public static partial int SCIPlpiGetBase(nint lp, Span<ScipLpState> columns, Span<ScipLpState> rows);

    [LibraryImport(Library)]
    public static partial int SCIPlpiSetBase(
        nint lp, ReadOnlySpan<ScipLpState> columns, ReadOnlySpan<ScipLpState> rows);
}
