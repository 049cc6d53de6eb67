using CutLift.Diagrams;
using CutLift.Diagrams.Exact;
using CutLift.Solving.Relaxations;
using CutLift.Solving.Rows;

namespace CutLift.Solving.Searches.Tree;

/// <summary>
/// How much each variable moves the rows that bind: its effect on each row's left side, as a multiple of that row's
/// mean effect, times the LP's price of the row's cuts. Fixing the heavy ones first brings the rows' hulls closest to
/// their intersection, which the bound after one branching does not show.
/// </summary>
internal sealed class VariableWeights(DiagramRows rows, int variables)
{
    /// <summary>The price of a row that does not bind now, but may soon.</summary>
    private const double LeastPrice = 0.01;

    private readonly double[] weights = new double[variables], prices = new double[rows.Count];
    private double[] local = [], effects = [];

    public double this[int variable] => weights[variable];

    public void Update(NodeLp lp)
    {
        Array.Fill(weights, 1e-9);
        Array.Fill(prices, LeastPrice);
        lp.AddRowPrices(prices);
        for (int row = 0; row < rows.Count; row++)
        {
            int[] support = rows[row].Variables;
            Buffers.Reserve(ref effects, support.Length);
            double total = rows[row] is BinaryCone cone ? FindEffects(cone, lp.Point) : 0;
            for (int i = 0; i < support.Length; i++)
            {
                weights[support[i]] += prices[row] * (total > 0 ? effects[i] * support.Length / total : 1);
            }
        }
    }

    /// <summary>
    /// Writes what switching each variable on adds to the left side when the others are 1 with their LP values as
    /// probabilities, and half its column's length for the spread of that. Gives the sum.
    /// </summary>
    private double FindEffects(BinaryCone cone, double[] point)
    {
        int count = cone.Variables.Length;
        double[] lengths = cone.Norm.ColumnLength;
        Buffers.Reserve(ref local, count);
        double variance = 1e-30, total = 0;
        for (int i = 0; i < count; i++)
        {
            local[i] = point[cone.Variables[i]];
            variance += local[i] * (1 - local[i]) * lengths[i] * lengths[i];
        }

        double norm = Math.Sqrt(Math.Abs(cone.Norm.ValueAndCross(local, effects) + variance)) + 1e-30;
        for (int i = 0; i < count; i++)
        {
            double rise = (effects[i] + ((0.5 - local[i]) * lengths[i] * lengths[i])) / norm;
            total += effects[i] = Math.Abs(cone.Linear[i] + rise) + (0.5 * lengths[i]);
        }

        return total;
    }
}
