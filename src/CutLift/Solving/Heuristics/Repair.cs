namespace CutLift.Solving.Heuristics;

/// <summary>
/// Mends the violated rows of a point greedily, the rigid ones first, each with its cheapest chain. From all zeros that
/// constructs a solution: the cheapest cover, a walk from source to sink, first fit into bins.
/// </summary>
internal sealed class Repair(Landscape landscape, Chain chain, CancellationToken stop)
{
    /// <summary>
    /// Feasibility counts this many times more than it usually does, and rigid rows as many times again.
    /// </summary>
    private const double Strictness = 1e3;

    private const int MostCandidates = 1024, MostFlips = 1000;

    /// <summary>Works on the landscape's point, which must have been reset, until the work passes a limit.</summary>
    public void Run(double lastWork)
    {
        landscape.ScaleWeights(Strictness * Strictness, Strictness);
        foreach (bool rigid in (bool[])[true, false])
        {
            for (int row = 0; row < landscape.RowCount; row++)
            {
                while (landscape.IsRigid(row) == rigid && landscape.IsViolated(row) && landscape.Work < lastWork
                    && !stop.IsCancellationRequested && CheapestChain(row) is int[] flips)
                {
                    Array.ForEach(flips, variable => landscape.Flip(variable, null));
                }
            }
        }

        landscape.ScaleWeights(1 / (Strictness * Strictness), 1 / Strictness);
    }

    /// <summary>The flips that lower the energy most, or the first that mend the row and cost nothing.</summary>
    private int[]? CheapestChain(int row)
    {
        bool down = landscape.IsTooHigh(row);
        int stride = 1 + (landscape.Movers.Of(row, down).Length / MostCandidates), violated = landscape.ViolatedRows;
        double profit = landscape.Profit, least = 0;
        int[]? best = null;
        foreach (int variable in landscape.Movers.InOrder(row, down).Where((_, place) => place % stride == 0))
        {
            if (chain.Build(variable, double.PositiveInfinity, MostFlips, ejections: 0) && landscape.IsRigid(row)
                && landscape.ViolatedRows >= violated && !landscape.IsViolated(row))
            {
                // It has overfilled another row, which one more flip may mend, such as opening a bin.
                chain.Undo();
                chain.Build(variable, double.NegativeInfinity, MostFlips, ejections: 1);
            }

            if (chain.Delta < least)
            {
                (best, least) = ([.. chain.Flips], chain.Delta);
            }

            bool isFree = landscape.ViolatedRows < violated && landscape.Profit == profit && chain.Delta == least;
            chain.Undo();
            if (isFree || stop.IsCancellationRequested)
            {
                break;
            }
        }

        return best;
    }
}
