using System.Text;
using CutLift.Formats;
using CutLift.Solving;
using CutLift.Tests.Solving;
using static CutLift.Tests.NlText;

namespace CutLift.Tests.Formats;

/// <summary>A random <c>.nl</c> model over a few integers, with an evaluation of its own to enumerate by.</summary>
internal sealed class FormulaTrial : ITrial
{
    private readonly Random random;
    private readonly (double Lower, double Upper)[] bounds;
    private readonly NlText text;
    private readonly List<Part> named = [];
    private readonly List<(Part Body, double Lower, double Upper)> rows = [];
    private readonly Part objective;
    private readonly bool maximize;
    private readonly double[][] points = [[]];
    private bool hasNestedProduct;

    public FormulaTrial(Random random)
    {
        this.random = random;
        bounds = [.. Enumerable.Range(0, random.Next(2, 6)).Select(_ => random.Next(5) == 0 ? (-1.0, 2.0) : (0, 1))];
        foreach ((double lower, double upper) in bounds)
        {
            IEnumerable<int> values = Enumerable.Range((int)lower, (int)(upper - lower) + 1);
            points = [.. points.SelectMany(_ => values, (point, value) => (double[])[.. point, value])];
        }

        text = new NlText(bounds, bounds.Length);
        for (int count = random.Next(1, 3); count > 0; count--)
        {
            AddRow();
        }

        (objective, maximize) = (Plus(Linear(), Draw(random.Next(3))), random.Next(2) == 0);
        text.Objective(objective.Tree, maximize);
    }

    public bool IsRefused { get; private set; }

    public string Search => "auto";

    public string Format => "nl";

    /// <summary>False if the solve gave up on the numerics.</summary>
    public bool AssertAgreesWithEnumeration()
    {
        double[] values = [.. points.Where(Holds).Select(objective.Value)];
        using var source = new TextSource("m.nl", new MemoryStream(Encoding.UTF8.GetBytes(text.ToString())));
        SolveResult result;
        try
        {
            result = Solver.Solve(ModelFile.Read(source), new SolveOptions { TimeLimit = TimeSpan.FromSeconds(60) });
        }
        catch (InputException refusal)
            when (hasNestedProduct && refusal.Message.Contains("not convex", StringComparison.Ordinal))
        {
            IsRefused = true;
            return true;
        }
        catch (SolverException trouble) when (trouble.Message.StartsWith("Numerical", StringComparison.Ordinal))
        {
            return false;
        }

        string model =
            $"{objective.Tree} ({maximize}); {string.Join("; ", rows.Select(r => (r.Body.Tree, r.Lower, r.Upper)))}";
        Assert.True(result.Status == (values is [] ? SolveStatus.Infeasible : SolveStatus.Optimal),
            $"{result.Status}: {model}");
        if (values is not [])
        {
            double best = maximize ? values.Max() : values.Min(), room = 2e-5 * Math.Max(1, Math.Abs(best));
            double[] found = [.. result.Solution!.Take(bounds.Length)];
            Assert.True(
                Holds(found) && Math.Abs(objective.Value(found) - best) <= room
                    && Math.Abs(result.Objective!.Value - best) <= room,
                $"{result.Objective} at {string.Join(' ', found)}, not {best}: {model}");
        }

        return true;
    }

    private static Part Plus(Part a, Part b) => new($"o0 {a.Tree} {b.Tree}", x => a.Value(x) + b.Value(x));

    private static Part Times(Part a, Part b) => new($"o2 {a.Tree} {b.Tree}", x => a.Value(x) * b.Value(x));

    private static Part Constant(double value) => new($"n{Number(value)}", _ => value);

    private static Part Root(Part a) => new($"o39 {a.Tree}", x => Math.Sqrt(a.Value(x)));

    private bool Holds(double[] point) => double.IsFinite(objective.Value(point)) && rows.TrueForAll(row =>
        row.Body.Value(point) is var value && double.IsFinite(value) && value >= row.Lower - 1e-9
            && value <= row.Upper + 1e-9);

    /// <summary>A side is some point's value, or clear of all of them, so that no tolerance decides.</summary>
    private void AddRow()
    {
        Part body =
            random.Next(8) == 0 ? Score() : random.Next(4) == 0 ? Draw(2) : Plus(Linear(), Draw(random.Next(1, 3)));
        double[] values = [.. points.Select(body.Value).Where(double.IsFinite).DefaultIfEmpty().Order()];
        double first = values[random.Next(values.Length)], second = values[random.Next(values.Length)];
        (double lower, double upper) = random.Next(8) switch
        {
            0 => (first, first),
            1 => (Math.Min(first, second) - 0.05, Math.Max(first, second) + 0.05),
            < 5 => (double.NegativeInfinity, first + (0.05 * random.Next(-1, 2))),
            _ => (first + (0.05 * random.Next(-1, 2)), double.PositiveInfinity),
        };
        if (!values.Any(value => IsClose(value, lower) || IsClose(value, upper)))
        {
            rows.Add((body, lower, upper));
            text.Row(body.Tree, lower, upper);
        }

        static bool IsClose(double value, double side) =>
            Math.Abs(value - side) is > 1e-12 and var miss && miss < 1e-3 * Math.Max(1, Math.Abs(value));
    }

    private Part Linear(int least = -4)
    {
        double[] weights = Array.ConvertAll(bounds, _ => (double)random.Next(least, 5));
        weights[0] = weights[0] == 0 ? 5 : weights[0];
        double constant = random.Next(3) == 0 ? random.Next(least, 5) : 0;
        return new Part(Sum(constant, weights), x => constant + x.Zip(weights, (a, b) => a * b).Sum());
    }

    private Part Score()
    {
        Part mean = Linear(), deviation = Root(Plus(Constant(1), Square(Linear())));
        return new Part($"o3 {mean.Tree} {deviation.Tree}", x => mean.Value(x) / deviation.Value(x));
    }

    private Part Square(Part a) => random.Next(3) == 0
        ? Times(a, a)
        : new Part(random.Next(2) == 0 ? $"o77 {a.Tree}" : $"o5 {a.Tree} n2", x => a.Value(x) * a.Value(x));

    /// <summary>Only outermost roots may lack a value, since a part that cancels takes its domain with it.</summary>
    private Part Draw(int depth, bool isOutermost = true)
    {
        if (depth == 0)
        {
            int j = random.Next(bounds.Length);
            return random.Next(3) == 0 ? new Part($"v{j}", x => x[j]) : Linear();
        }

        Part a = Draw(depth - 1, false), b = Draw(random.Next(depth), false);
        int kind = random.Next(11);
        hasNestedProduct |= depth > 1 || kind == 9;
        Part part = kind switch
        {
            0 => Root(Plus(Square(a), Square(b))),
            1 when isOutermost => Root(Plus(Constant(0.5), Plus(Linear(0), Times(Linear(), Linear())))),
            2 when isOutermost => Root(Plus(Constant(0.5), Linear(-1))),
            3 => Square(a),
            4 => Times(a, b),
            5 => new Part($"o15 {a.Tree}", x => Math.Abs(a.Value(x))),
            6 => new Part($"o12 3 {a.Tree} {b.Tree} n1", x => Math.Max(1, Math.Max(a.Value(x), b.Value(x)))),
            7 => new Part($"o11 2 {a.Tree} {b.Tree}", x => Math.Min(a.Value(x), b.Value(x))),
            8 when named.Count > 0 => Plus(a, named[random.Next(named.Count)]),
            9 when depth == 1 => new Part($"o5 {a.Tree} n3", x => Math.Pow(a.Value(x), 3)),
            _ => Plus(Root(Plus(Constant(2), Square(a))), b),
        };
        if (random.Next(3) == 0 && points.All(point => double.IsFinite(part.Value(point))))
        {
            named.Add(part = part with { Tree = text.Define(part.Tree) });
        }

        return Times(Constant(random.GetItems([-2, -1, -0.5, 0.5, 1, 3], 1)[0]), part);
    }

    private sealed record Part(string Tree, Func<double[], double> Value);
}
