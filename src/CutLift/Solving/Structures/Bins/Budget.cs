using CutLift.Diagrams.Exact;
using CutLift.Modeling;

namespace CutLift.Solving.Structures.Bins;

/// <summary>
/// A row over several bins that items and open bins only use up, and that treats equal bins alike. The master LP holds
/// it, and it gets a price as the items do.
/// </summary>
/// <param name="Source">The model's row.</param>
/// <param name="Amounts">What each variable uses; the largest is 1.</param>
/// <param name="Room">What there is, with the feasibility rule's allowance and room for rounding.</param>
internal sealed record Budget(Row Source, double[] Amounts, double Room)
{
    /// <summary>Each has a number for every variable, and each costs a pass over the model to find.</summary>
    private const int MostCandidates = 16;

    public static Budget[] Among(IEnumerable<Row> rows, Bin[] bins, sbyte[] fixings) =>
    [
        .. rows.OfType<LinearRow>()
            .Where(row => Array.TrueForAll(row.Terms, term => fixings[term.Variable] <= 1))
            .Where(row => row.Terms.DistinctBy(term => Math.Sign(term.Coefficient)).Count() == 1)
            .OrderByDescending(row => row.Terms.Length).Take(MostCandidates)
            .Select(row => Of(row, bins, fixings.Length)).OfType<Budget>(),
    ];

    /// <summary>What is left after the variables that are fixed at 1.</summary>
    public double RoomUnder(sbyte[] fixings) => Room - Amounts.Where((_, j) => fixings[j] == 1).Sum();

    /// <summary>What opening the bin would still use.</summary>
    public double ForOpening(Bin bin, sbyte[] fixings) =>
        bin.Opener >= 0 && fixings[bin.Opener] == Domain.Free ? Amounts[bin.Opener] : 0;

    private static Budget? Of(LinearRow row, Bin[] bins, int variables)
    {
        double unit = row.Terms.MaxBy(term => Math.Abs(term.Coefficient)).Coefficient;
        (double least, double most) = unit > 0 ? (row.Lower, row.Upper) : (row.Upper, row.Lower);
        double[] amounts = new double[variables];
        Array.ForEach(row.Terms, term => amounts[term.Variable] = term.Coefficient / unit);
        bool fits = least / unit <= 0 && double.IsFinite(most)
            && bins.All(bin => AmountsOf(bin).SequenceEqual(AmountsOf(bins[bin.Type])))
            && bins.All(bin => bin.OpeningCost >= 0 || amounts[bin.Opener] == 0);
        double room = (most / unit) + (Feasibility.Allowance(row, most) / Math.Abs(unit)) + (1e-12 * amounts.Sum());
        return fits ? new Budget(row, amounts, room) : null;

        IEnumerable<double> AmountsOf(Bin bin) => bin.Columns.Append(bin.Opener).Select(j => j < 0 ? 0 : amounts[j]);
    }
}
