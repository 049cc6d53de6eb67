using CutLift.Diagrams.Exact;
using CutLift.Solving.Relaxations;
using CutLift.Solving.State;

namespace CutLift.Solving.Tables;

/// <summary>
/// What a point loses against an LP's bound. With the multipliers y of the cuts <c>Ax ≤ b</c>, its profit is the bound
/// less <c>y·(b − Ax)</c>, which is a <em>slack</em> for each row, less a <em>price</em> for each variable that goes
/// against its reduced profit. At a feasible point none of these is negative, so a better solution must fit them all
/// into the gap. They are whole numbers, rounded down, which makes all later sums exact.
/// </summary>
internal sealed class Losses(TableRows rows, Incumbent incumbent)
{
    /// <summary>The node's gap, in the units of all losses.</summary>
    public const int Gap = 1 << 20;

    private readonly List<(StoredCut Cut, double Multiplier)> tight = [];
    private readonly double[] reduced = new double[rows.Variables], slackAtZero = new double[rows.Count];
    private readonly double[][] slopes = Array.ConvertAll(rows.Cones, _ => new double[rows.Variables]);
    private double bound, perProfit;

    /// <summary>The most that a point may lose and beat the best solution, which may have improved since.</summary>
    public long Budget => (long)Math.Max(-1, Math.Floor((bound - incumbent.Cutoff) * perProfit) + 1);

    /// <summary>False if the LP proves no bound.</summary>
    public bool Read(NodeLp lp, Box box)
    {
        tight.Clear();
        lp.ListTightCuts(tight);
        var sum = new DualSum(incumbent.Profits, reduced);
        foreach ((StoredCut cut, double multiplier) in tight)
        {
            sum.Add(cut, multiplier);
        }

        bound = sum.Over(box);
        perProfit = Gap / Math.Max(bound - incumbent.Cutoff, 1e-6);
        Array.Clear(slackAtZero);
        Array.ForEach(slopes, Array.Clear);

        // The bound has room for each cut's rounding, and the slacks leave that unclaimed.
        foreach ((StoredCut cut, double multiplier) in tight.Where(pair => pair.Cut.Row >= 0))
        {
            int row = rows.RowOf(cut.Row);
            double weight = multiplier * perProfit;
            slackAtZero[row] += weight * cut.RightSide;
            for (int i = 0; i < cut.Variables.Length; i++)
            {
                int variable = cut.Variables[i];
                bool isFree = box.Fixings[variable] == Domain.Free;
                slopes[row][variable] -= isFree ? weight * cut.Coefficients[i] : 0;
                slackAtZero[row] -= isFree ? 0 : weight * cut.Coefficients[i] * box.Lower(variable);
            }
        }

        return double.IsFinite(bound);
    }

    public int Price(int variable, int value) =>
        (int)Math.Clamp((value == 1 ? -reduced[variable] : reduced[variable]) * perProfit, 0, Table.Absent);

    /// <summary>The price of the dearer value. The other has none.</summary>
    public int Price(int variable) => Price(variable, 1 - BetterValue(variable));

    public int BetterValue(int variable) => reduced[variable] > 0 ? 1 : 0;

    /// <summary>What a 1 in each variable that the LP's node left free adds to a row's slack.</summary>
    public ReadOnlySpan<double> Slopes(int row) => slopes[row];

    /// <summary>A row's slack when its free variables are 0.</summary>
    public double Slack(int row, ReadOnlySpan<sbyte> fixings)
    {
        double slack = slackAtZero[row];
        foreach (int variable in rows.Cones[row].Variables)
        {
            slack += fixings[variable] == 1 ? slopes[row][variable] : 0;
        }

        return slack;
    }
}
