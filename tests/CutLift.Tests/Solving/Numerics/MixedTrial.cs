using CutLift.Modeling;
using CutLift.Solving;

namespace CutLift.Tests.Solving.Numerics;

/// <summary>A random model with continuous variables, in random units, and a way to solve it.</summary>
internal sealed record MixedTrial(
    MixedProblem Problem, MixedSpelling Spelling, string Search, SolveOptions Options, string? Format) : ITrial
{
    /// <summary>Shares of the problem's profits, and of its weights, within which answers count as the same.</summary>
    private const double ValueShare = 1e-5, CapacityShare = 3e-6;

    public static MixedTrial Draw(Random random)
    {
        var problem = new MixedProblem(random);
        var spelling = new MixedSpelling(problem, random, withHelpers: random.Next(2) == 0);
        string search = Routes.Names[random.Next(Routes.Names.Length)];
        SolveOptions options =
            Routes.Options(search) with { Seed = random.Next(100), Threads = random.Next(16) == 0 ? 2 : 1 };
        return new(problem, spelling, search, options, random.Next(2) == 0 ? "lp" : null);
    }

    /// <summary>False where the solve gives up as numerical trouble.</summary>
    public bool AssertAgreesWithClosedForm()
    {
        Model model = Format is null ? Spelling.Model : SolveTrial.WrittenAndRead(Spelling.Model, Format);
        try
        {
            AssertRight(model, Solver.Solve(model, Options));
            return true;
        }
        catch (SolverException trouble) when (trouble.Message.StartsWith("Numerical trouble", StringComparison.Ordinal))
        {
            return false;
        }
    }

    private void AssertRight(Model model, SolveResult result)
    {
        // The feasibility rule lets a row with a continuous variable overrun a little.
        double overrun = CapacityShare * Problem.Weights.Sum(), unit = Spelling.ObjectiveUnit;
        double? owed = Problem.Optimum(0), possible = Problem.Optimum(overrun);
        if (result.Status == SolveStatus.Infeasible)
        {
            Assert.True(owed is null, $"{Problem.Kind}: infeasible, but a solution has {owed}");
            return;
        }

        Assert.Equal(SolveStatus.Optimal, result.Status);
        Assert.Empty(Checker.Check(model, result.Solution!));
        double value = result.Objective!.Value / unit, slack = ValueShare * (Problem.Profits.Max() + Math.Abs(value));
        double[] chosen = [.. Spelling.Model.Variables.Take(Problem.Most.Length)
            .Select(variable => model.FindVariable(variable.Name) is Variable read ? result[read] : 0)];
        double? worth = Problem.ValueAt(chosen, Problem.Capacity + overrun);
        Assert.True(value <= worth + slack, $"{Problem.Kind}: optimal at {value}, but the choice is worth {worth}");
        Assert.True(value <= possible + slack && !(value < owed - slack), $"{Problem.Kind}: {value}, not {owed}");
        foreach (double? bound in (double?[])[result.ProvedBounds.Final, result.ProvedBounds.Root])
        {
            Assert.False(bound / unit < owed - slack, $"{Problem.Kind}: the bound {bound / unit} cuts off {owed}");
        }
    }
}
