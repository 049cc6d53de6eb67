using CutLift.Diagrams;
using CutLift.Solving.Relaxations;
using CutLift.Solving.Rows;

namespace CutLift.Solving.Searches.Tree;

/// <summary>
/// How much each variable moves the rows that bind: its effect on each row's left side, as a multiple of that row's
/// mean effect, times the LP's price of the row's cuts. Fixing the heavy ones first brings the rows' hulls closest to
/// their intersection, which the bound after one branching does not show.
/// </summary>
internal sealed class VariableWeights(RowSet rows, int variables)
{
    /// <summary>The price of a row that does not bind now, but may soon.</summary>
    private const double LeastPrice = 0.01;

    private readonly double[] weights = new double[variables], prices = new double[rows.Handlers.Count];
    private readonly List<(StoredCut Cut, double Multiplier)> tight = [];
    private double[] effects = [];

    public ReadOnlySpan<double> All => weights;

    public double this[int variable] => weights[variable];

    public void Update(NodeLp lp)
    {
        Array.Fill(weights, 1e-9);
        Array.Fill(prices, LeastPrice);
        tight.Clear();
        lp.ListTightCuts(tight);
        foreach ((StoredCut cut, double multiplier) in tight)
        {
            if (cut.Row >= 0)
            {
                prices[cut.Row] += multiplier;
            }
        }

        for (int row = 0; row < prices.Length; row++)
        {
            int[] support = rows.Handlers[row].Variables;
            Buffers.Reserve(ref effects, support.Length);
            rows.Handlers[row].Weigh(lp.Point, effects.AsSpan(0, support.Length));
            double total = 0;
            for (int i = 0; i < support.Length; i++)
            {
                total += effects[i];
            }

            for (int i = 0; i < support.Length; i++)
            {
                weights[support[i]] += prices[row] * (total > 0 ? effects[i] * support.Length / total : 1);
            }
        }
    }
}
