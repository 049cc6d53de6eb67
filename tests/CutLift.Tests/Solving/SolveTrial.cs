using System.Text;
using CutLift.Formats;
using CutLift.Modeling;
using CutLift.Recovery;
using CutLift.Solving;
using CutLift.Solving.Dispatch;
using CutLift.Solving.Presolve;
using CutLift.Solving.State;

namespace CutLift.Tests.Solving;

/// <summary>A random model, a way to solve it, and the format that it goes through first, if any.</summary>
internal sealed record SolveTrial(Model Model, SolveOptions Options, string? Format) : ITrial
{
    /// <summary>Any SCIP parameter makes <c>auto</c> search inside SCIP.</summary>
    private static readonly Dictionary<string, string> InsideScip = new() { ["display/verblevel"] = "0" };

    public string Search => Options.ScipParameters.Count > 0 ? "auto inside SCIP" : Options.Method;

    /// <summary>At most 12 variables, with numbers from 1e-6 to 1e12. Starting SCIP is slow, so it gets few.</summary>
    public static SolveTrial Small(Random random)
    {
        bool ofPaper = random.Next(12) == 0;
        Model model = ofPaper
            ? OfPaper(random, (InstanceFamily)random.Next(2), random.Next(6, 13), random.Next(1, 5), 0.8)
            : AnySmall(random);
        SolveOptions options = random.Next(100) switch
        {
            < 2 => new() { Method = "scip" },
            < 4 => new() { ScipParameters = InsideScip },
            < 10 => new() { Method = Methods.All[random.Next(2, Methods.All.Count)].Name, Width = 1 << random.Next(8) },
            _ => new() { Threads = random.Next(8) == 0 ? 2 : 1 },
        };
        string[] formats = ofPaper ? ["cbf", "lp", "mps", "txt"] : ["cbf", "lp", "mps"];
        string? format = random.Next(3) == 0 ? formats[random.Next(formats.Length)] : null;
        bool quadratic = model.Objective.Products.Length > 0 || model.Rows.Any(row => row is QuadraticRow);
        options = options with { Seed = random.Next(100), Memory = random.Next(10) == 0 ? Scarce() : null };
        return new(model, options, quadratic && format == "cbf" ? "lp" : format);
    }

    /// <summary>Too large to enumerate, with side rows and either sense, for auto on one to three threads.</summary>
    public static SolveTrial MidSized(Random random)
    {
        // SCIP takes many seconds on a full matrix over a dozen variables, so those rows are narrower.
        (var family, int variables) = ((InstanceFamily)random.Next(2), random.Next(25, 51));
        double support = family == InstanceFamily.Knapsack ? random.Next(8, 25) : random.Next(4, 8);
        Model model = OfPaper(random, family, variables, random.Next(3, 7), support / variables);
        for (int rows = random.Next(-1, 3); rows > 0; rows--)
        {
            model.AddRow(RandomModels.Linear(random, variables, (Numbers)random.Next(2)));
        }

        if (random.Next(3) == 0)
        {
            IEnumerable<Term> costs = model.Objective.Terms.Select(
                term => term with { Coefficient = (random.NextDouble() * 10) - term.Coefficient });
            model.Objective = new Objective(ObjectiveSense.Minimize, costs, 7);
        }

        return new(model, new SolveOptions { Threads = random.Next(1, 4), Seed = random.Next(100) }, null);
    }

    /// <summary>A guard that has left diagrams nothing, with room to spare for SCIP.</summary>
    public static MemoryGuard Scarce()
    {
        long used = 0;
        var guard = new MemoryGuard(1L << 30, collected => collected ? used : 2 * used);
        for (used = 600 << 20; guard.DiagramBytes > 0;)
        {
            guard.Look();
        }

        return guard;
    }

    public static Model WrittenAndRead(Model model, string format)
    {
        using var text = new StringWriter();
        ModelFile.WriterFor($"m.{format}")(model, text);
        using var source = new TextSource($"m.{format}", new MemoryStream(Encoding.UTF8.GetBytes(text.ToString())));
        return ModelFile.Read(source);
    }

    /// <summary>Holds the bounds, as the search proved them, against an optimum that is known without it.</summary>
    public static void AssertBoundsHold(SolveResult result, double? optimum)
    {
        Objective objective = result.Model.Objective;
        int sign = objective.Sense == ObjectiveSense.Maximize ? 1 : -1;
        double rounding = 1e-9 * (objective.Terms.Sum(term => Math.Abs(term.Coefficient)) + Math.Abs(optimum ?? 0));
        foreach (double? bound in (double?[])[result.ProvedBounds.Final, result.ProvedBounds.Root])
        {
            Assert.False(sign * (bound - optimum) < -rounding, $"The bound {bound} cuts off the optimum {optimum}");
        }
    }

    /// <summary>False where the solve gives up on badly scaled rows to which a file has added helpers.</summary>
    public bool AssertAgreesWithEnumeration()
    {
        Model solved = Format is null ? Model : WrittenAndRead(Model, Format);
        try
        {
            AssertFinds(solved, Enumeration.Optimum(Model));
            return true;
        }
        catch (SolverException trouble) when (solved.Rows.Any(UnevenRows.Include))
        {
            Assert.StartsWith("Numerical trouble", trouble.Message, StringComparison.Ordinal);
            return false;
        }
    }

    public bool AssertAgreesWithScip()
    {
        AssertFinds(Model, Solver.Solve(Model, new SolveOptions { Method = "scip" }).Objective);
        return true;
    }

    private static Model OfPaper(Random random, InstanceFamily family, int variables, int rows, double density)
    {
        double tightness = family == InstanceFamily.Knapsack ? 0.5 : random.Next(2, 5) / 10.0;
        return new InstanceGenerator(family, variables, rows, random.Next(1, 6), tightness) { Density = density }
            .Draw(random.Next());
    }

    private static Model AnySmall(Random random)
    {
        int variables = random.Next(11), extra = random.Next(80);
        Model model = RandomModels.Model(random, variables);
        if (extra == 0)
        {
            model.AddRow(RandomRows.Quadratic(random, variables, RandomModels.AnyNumbers(random)));
        }
        else if (extra == 1)
        {
            model.AddInteger(-2, 3);
            model.AddRow(RandomModels.Cone(random, variables + 1, random.Next(2) == 0, (Numbers)random.Next(2)));
        }
        else if (extra < 20)
        {
            Term[] costs = RandomModels.Terms(random, variables, 0.8, RandomModels.AnyNumbers(random));
            model.Objective = new Objective(model.Sense, costs);
        }

        return model;
    }

    /// <summary>Beside numbers of very different sizes, a tie in doubles may hide a violation.</summary>
    private static bool HoldsWithoutAllowance(ConeRow cone, double[] point)
    {
        double allowance = Feasibility.Allowance(cone, cone.Upper);
        double margin = RowScale.Of(cone).IsBad ? allowance / 100 : 0;
        return allowance == 0 || RandomModels.ValueAt(cone, point) <= cone.Upper - margin;
    }

    private void AssertFinds(Model solved, double? optimum)
    {
        SolveResult result = Solver.Solve(solved, Options);
        Assert.Contains(result.Status, (SolveStatus[])[SolveStatus.Optimal, SolveStatus.Infeasible]);
        int sign = Model.Sense == ObjectiveSense.Maximize ? 1 : -1;
        double tolerance = (1e-12 * Model.Objective.Terms.Sum(term => Math.Abs(term.Coefficient)))
            + (1e-10 * Math.Abs(optimum ?? 0));
        double? owed = Format is null ? optimum : OptimumWithoutAllowance();
        Assert.True(
            owed is null || sign * (result.Objective - owed) >= -tolerance,
            $"{result.Status} at {result.Objective}, but a solution has {owed}");
        if (result.Solution is null)
        {
            return;
        }

        Assert.Empty(Checker.Check(solved, result.Solution));
        AssertBoundsHold(result, owed);

        // A helper variable that stays in the search is continuous, and its rows then come under the looser rule.
        Model searched = Methods.Find(Options.Method)!.RecoversRows ? ConeRecovery.Run(solved).Model : solved;
        Assert.True(
            searched.Variables.Any(variable => !variable.IsIntegral)
                || sign * (result.Objective - optimum) <= tolerance,
            $"Optimal at {result.Objective}, past the optimum {optimum}");
    }

    /// <summary>A cone spelt out with helpers owes no point that held only by the rule's allowance.</summary>
    private double? OptimumWithoutAllowance()
    {
        IEnumerable<double?> values = Enumeration.FeasiblePoints(Model)
            .Where(point => Model.Rows.OfType<ConeRow>().All(cone => HoldsWithoutAllowance(cone, point)))
            .Select(point => (double?)Model.Objective.ValueAt(point));
        return Model.Sense == ObjectiveSense.Maximize ? values.Max() : values.Min();
    }
}
