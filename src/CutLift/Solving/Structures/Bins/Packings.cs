using CutLift.Modeling;
using CutLift.Solving.State;

namespace CutLift.Solving.Structures.Bins;

/// <summary>
/// Turns packings into points of the model, and offers those that pass all its rows. Where a side row or a fixing
/// objects, as one that breaks symmetry does, it looks for another order of the equal bins.
/// </summary>
internal sealed class Packings(BinModel model, Incumbent incumbent, Effort effort, Random random)
{
    private const double WorkOnOrders = 3e7;

    private readonly int[][] types =
        [.. Enumerable.Range(0, model.Bins.Length).GroupBy(k => model.Bins[k].Type).Select(type => type.ToArray())];

    private readonly double workOfPoint =
        (5.0 * model.Model.Variables.Count) + model.SideRows.Sum(row => 50 + (20.0 * row.Support().Length));

    /// <summary>How many better packings the side rows have turned down.</summary>
    public int Refusals { get; private set; }

    /// <summary>True if the packing became the best solution. The fixings say which empty bins are open.</summary>
    public bool Offer(int[] packing, sbyte[] fixings)
    {
        int[][] contents = model.ContentsOf(packing);
        double[] point = PointOf(contents, fixings);
        if (incumbent.ProfitOf(point) <= incumbent.Profit
            || packing.Where((k, item) => k == BinModel.Nowhere && model.IsRequired(item)).Any())
        {
            return false;
        }

        if (Objections(point) > 0)
        {
            point = PointOf(Rearranged(contents), model.Fixings);
            Refusals += Objections(point) > 0 ? 1 : 0;
        }

        effort.Add(20 * workOfPoint);
        bool isBetter = incumbent.ProfitOf(point) > incumbent.Profit && Checker.Check(model.Model, point).Count == 0;
        if (isBetter)
        {
            incumbent.Offer(point);
        }

        return isBetter;
    }

    private double[] PointOf(int[][] contents, sbyte[] fixings)
    {
        effort.Add(workOfPoint);
        double[] point = new double[fixings.Length];
        for (int j = 0; j < point.Length; j++)
        {
            point[j] = BinModel.RestOf(model.Model.Variables[j], model.Fixings);
        }

        foreach ((Bin bin, int[] items) in model.Bins.Zip(contents))
        {
            Array.ForEach(items, item => point[bin.Columns[item]] = 1);
            if (bin.Opener >= 0 && (items.Length > 0 || BinModel.IsOpenAnyway(bin, fixings)))
            {
                point[bin.Opener] = 1;
            }

            if (bin.Overflow is (int head, double perLoad))
            {
                double needed = perLoad * Math.Max(0, new BinLoad(bin, items).Load - bin.Capacity);
                point[head] = Math.Min(point[head] + needed, model.Model.Variables[head].Upper);
            }
        }

        return point;
    }

    private double Objections(double[] point)
    {
        double sum = model.SideRows.Sum(row => Feasibility.Violation(model.Model, row, point));
        for (int j = 0; j < point.Length; j++)
        {
            sum += model.Fixings[j] == 0 ? point[j] : 0;
        }

        return sum;
    }

    /// <summary>Tries the orders that people ask for, and then swaps that do no harm.</summary>
    private int[][] Rearranged(int[][] contents)
    {
        Func<Bin, int[], double>[] keys =
        [
            (_, items) => items.FirstOrDefault(int.MaxValue),
            (_, items) => -items.Length,
            (bin, items) => -items.Sum(item => bin.Means[item]),
        ];

        // Bins that have lost the items which they may not take are equal no more, so all bins are sorted too.
        int[][][] classings = [types, [[.. Enumerable.Range(0, contents.Length)]]];
        int[][] best = classings.SelectMany(_ => keys, (classes, key) => (classes, key))
            .SelectMany(_ => (int[])[1, -1], (sort, sign) => Sorted(contents, sort.classes, sort.key, sign))
            .Where(Fits).Append(contents).MinBy(order => Objections(PointOf(order, model.Fixings)))!;
        int[][] shared = Array.FindAll(types, type => type.Length > 1);
        double least = Objections(PointOf(best, model.Fixings));
        double swaps = Math.Min(WorkOnOrders / workOfPoint, 20.0 * contents.Length * contents.Length) / (1 + Refusals);
        for (int swap = 0; swap < swaps && least > 0 && shared.Length > 0; swap++)
        {
            int[] type = shared[random.Next(shared.Length)];
            (int first, int second) = (type[random.Next(type.Length)], type[random.Next(type.Length)]);
            int[][] tried = [.. best];
            (tried[first], tried[second]) = (tried[second], tried[first]);
            double objections = Objections(PointOf(tried, model.Fixings));
            best = objections <= least ? tried : best;
            least = Math.Min(least, objections);
        }

        return best;
    }

    private bool Fits(int[][] contents) => model.Bins.Zip(contents).All(((Bin Bin, int[] Items) pair) =>
        pair.Items.All(item => pair.Bin.Columns[item] >= 0) && new BinLoad(pair.Bin, pair.Items).IsFeasible);

    private int[][] Sorted(int[][] contents, int[][] classes, Func<Bin, int[], double> key, int sign)
    {
        int[][] sorted = new int[contents.Length][];
        foreach (int[] type in classes)
        {
            foreach ((int to, int from) in type.Zip(type.OrderBy(k => sign * key(model.Bins[k], contents[k]))))
            {
                sorted[to] = contents[from];
            }
        }

        return sorted;
    }
}
