using CutLift.Cuts;
using CutLift.Cuts.Paper;
using CutLift.Diagrams;
using CutLift.Formats;
using CutLift.Modeling;

namespace CutLift.Kernels;

/// <summary>A model, the diagram of its row of median size at width 4,000, and points just outside its hull.</summary>
public sealed class Instance
{
    public const int PointCount = 4;

    private readonly string name;

    public Instance(string path)
    {
        name = Path.GetFileName(path).Split('.')[0];
        Model = ModelFile.Read(path);
        var rows = Model.Rows.Select(row => (row, Diagram.Of(row))).OrderBy(pair => pair.Item2.NodeCount).ToList();
        (Row, Diagram) = rows.Count > 0 ? rows[rows.Count / 2] : throw new ArgumentException($"{path} has no row.");
        ISeparator target = Separators.Target(Diagram);
        var random = new Random(1);
        Points =
        [
            .. Enumerable.Range(0, 1000).Select(_ => NearTheHull(random))
                .Where(point => target.Separate(point) is not null).Take(PointCount),
        ];
        if (Points.Length < PointCount)
        {
            throw new ArgumentException($"Row '{Row}' of {path} leaves too few points to cut off.");
        }
    }

    public static List<Instance> All { get; } = [];

    public Model Model { get; }

    public Row Row { get; }

    public Diagram Diagram { get; }

    public double[][] Points { get; }

    public double[] ByLayer(double[] point) => [.. Diagram.Variables.Select(variable => point[variable])];

    public int CountCuts(ISeparator separator) => Points.Count(point => separator.Separate(point) is not null);

    public string Describe() => FormattableString.Invariant(
        $"{name}: {Model.Rows.Count} rows; row {Row} has {Diagram.Depth} variables and {Diagram.NodeCount} nodes.");

    public override string ToString() => name;

    /// <summary>
    /// Like an LP's solution: a mixture of a 0-1 point that is no path with the nearest paths, in several senses.
    /// </summary>
    private double[] NearTheHull(Random random)
    {
        double[] outside = [];
        for (int tries = 0; tries == 0 || (tries < 1000 && Diagram.Contains(outside)); tries++)
        {
            outside = [.. Model.Variables.Select(_ => random.Next(4) > 0 ? 1.0 : 0)];
        }

        var paths = new LongestPaths(Diagram);
        double[] point = [.. outside.Select(value => value / 8)], path = new double[Diagram.Depth];
        foreach (double share in (double[])[0.0625, 0.0625, 0.125, 0.125, 0.1875, 0.3125])
        {
            double[] weights = [.. ByLayer(outside).Select(value => (value - 0.5) * (random.NextDouble() - 0.1))];
            paths.Longest(weights);
            paths.ReadPath(weights, path);
            for (int layer = 0; layer < path.Length; layer++)
            {
                point[Diagram.Variables[layer]] += share * path[layer];
            }
        }

        return point;
    }
}
