using System.Numerics;
using CutLift.Diagrams.Exact;
using CutLift.Solving.Rows;
using CutLift.Solving.State;

namespace CutLift.Solving.Heuristics;

/// <summary>
/// Tabu search over single flips, on profit less a weighted sum of the cones' violations. A row's weight rises while
/// it is violated and all fall while none is, so the walk keeps crossing the boundary, where the best points lie.
/// It only proposes: the feasibility rule judges each point before it is kept.
/// </summary>
internal sealed class LocalSearch
{
    /// <summary>The factors by which weights change at each step.</summary>
    private const float Rise = 1.02f, Fall = 1.05f;

    /// <summary>A flip may not be undone for a random number of steps, up to about this.</summary>
    private const int Tenure = 6;

    private readonly DiagramRows rows;
    private readonly Incumbent incumbent;
    private readonly Random random;
    private readonly CancellationToken stop;
    private readonly WalkRow[] cones;
    private readonly (int Row, int Position)[][] uses;
    private readonly double[] point;
    private readonly float[] gains, penalties; // of flipping each variable
    private readonly int[] tabuUntil;
    private readonly double workPerStep;
    private float profitWeight = 1;

    public LocalSearch(DiagramRows rows, Incumbent incumbent, Random random, CancellationToken stop)
    {
        (this.rows, this.incumbent, this.stop, this.random) = (rows, incumbent, stop, random);
        int count = incumbent.Profits.Length, padded = (count + Vector<float>.Count) & -Vector<float>.Count;
        (point, tabuUntil) = (new double[count], new int[padded]);
        (gains, penalties) = (new float[padded], new float[padded]);
        var found = new List<WalkRow>();
        List<(int, int)>[] places = Array.ConvertAll(point, _ => new List<(int, int)>());
        for (int row = 0; row < rows.Count; row++)
        {
            if (rows[row] is BinaryCone cone)
            {
                for (int i = 0; i < cone.Variables.Length; i++)
                {
                    places[cone.Variables[i]].Add((found.Count, i));
                }

                found.Add(new WalkRow(cone, incumbent.Profits));
            }
        }

        cones = [.. found];
        uses = Array.ConvertAll(places, list => list.ToArray());
        double perFlip = uses.Sum(list => list.Sum(use => 20.0 + cones[use.Row].Length)) / Math.Max(1, count);
        workPerStep = 20 + (count / 4.0) + (1.5 * perFlip);
    }

    /// <summary>Walks from a rounding of the point, among the variables that the domain leaves free.</summary>
    public void Run(ReadOnlySpan<double> near, ReadOnlySpan<sbyte> domain, int steps)
    {
        Array.Fill(tabuUntil, int.MaxValue);
        Array.Clear(penalties);
        for (int j = 0; j < point.Length; j++)
        {
            point[j] = domain[j] != Domain.Free ? domain[j] : near[j] > 0.25 + (0.5 * random.NextDouble()) ? 1 : 0;
            gains[j] = (float)((1 - (2 * point[j])) * incumbent.Profits[j]);
            tabuUntil[j] = domain[j] == Domain.Free ? 0 : int.MaxValue;
        }

        foreach (WalkRow cone in cones)
        {
            cone.Start(point, 1 / profitWeight, penalties);
        }

        profitWeight = 1;
        rows.Balance.AddOtherWork(steps * workPerStep);
        double profit = incumbent.ProfitOf(point);
        for (int step = 1;
            step <= steps && !stop.IsCancellationRequested && profitWeight < 1e6f && Reweigh(profit);
            step++)
        {
            if (BestFlip(step) is >= 0 and int j)
            {
                profit += (1 - (2 * point[j])) * incumbent.Profits[j];
                (point[j], gains[j], tabuUntil[j]) = (1 - point[j], -gains[j], step + 2 + random.Next(Tenure));
                foreach ((int row, int position) in uses[j])
                {
                    cones[row].Flip(position, penalties);
                }
            }
        }
    }

    /// <summary>Adapts the weights and offers a feasible point. False once a weight has run away.</summary>
    private bool Reweigh(double profit)
    {
        bool feasible = true, sane = true;
        foreach (WalkRow cone in cones)
        {
            if (cone.IsViolated)
            {
                feasible = false;
                sane &= cone.Raise(Rise, penalties) < 1e6f;
            }
        }

        if (feasible && profit > incumbent.Profit + 1e-9 && rows.FirstViolated(point) < 0)
        {
            incumbent.Offer(point);
        }

        profitWeight *= feasible ? Fall : 1;
        return sane;
    }

    private int BestFlip(int step)
    {
        Vector<float> best = new(float.NegativeInfinity);
        Vector<int> where = new(-1), now = new(step), index = Vector<int>.Indices;
        for (int j = 0; j < gains.Length; j += Vector<float>.Count, index += new Vector<int>(Vector<int>.Count))
        {
            Vector<float> score = (new Vector<float>(gains, j) * profitWeight) - new Vector<float>(penalties, j);
            Vector<int> better =
                Vector.GreaterThan(score, best) & Vector.LessThanOrEqual(new Vector<int>(tabuUntil, j), now);
            best = Vector.ConditionalSelect(better, score, best);
            where = Vector.ConditionalSelect(better, index, where);
        }

        int lane = 0;
        for (int other = 1; other < Vector<float>.Count; other++)
        {
            lane = best[other] > best[lane] ? other : lane;
        }

        return where[lane];
    }
}
