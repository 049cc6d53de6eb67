using CutLift.Cuts.Local;
using CutLift.Modeling;
using CutLift.Scip;
using CutLift.Solving.Relaxations;
using CutLift.Solving.State;

namespace CutLift.Tests.Solving.Relaxations;

/// <summary>An LP over a box that gains cuts and bounds, with its value from SCIP.</summary>
internal sealed class RandomLp
{
    private readonly Random random;
    private readonly double[] inside;

    public RandomLp(Random random, int columns, int rows)
    {
        this.random = random;
        for (int j = 0; j < columns; j++)
        {
            int lower = random.Next(3) == 0 ? random.Next(-3, 3) : 0;
            Model.AddVariable(null, random.Next(4) > 0, lower, lower + (random.Next(3) == 0 ? random.Next(1, 9) : 1));
        }

        inside = [.. Model.Variables.Select(v => v.Lower + (random.NextDouble() * (v.Upper - v.Lower)))];
        Model.Objective =
            new Objective(ObjectiveSense.Maximize, RandomModels.Terms(random, columns, 0.9, Numbers.Decimals));
        for (int row = 0; row < rows; row++)
        {
            Term[] terms = RandomModels.Terms(random, columns, 0.5, Numbers.SmallIntegers);
            double value = Term.Dot(terms, inside);
            Model.AddRow(new LinearRow(null, terms, random.Next(2) == 0 ? value : double.NegativeInfinity, value));
        }

        Box = new Box(Model);
    }

    public Model Model { get; } = new();

    public Box Box { get; }

    public List<StoredCut> Cuts { get; } = [];

    public StoredCut NextCut()
    {
        Term[] terms = RandomModels.Terms(random, inside.Length, 0.7, Numbers.Decimals);
        var cut = new CutBuffer();
        cut.Start(terms.Length, Term.Dot(terms, inside) + random.Next(-1, 6));
        Array.ForEach(terms, term => cut.Add(term.Variable, term.Coefficient));
        cut.Normalize(binaries: 0);
        Cuts.Add(new StoredCut(cut, -1, Box));
        return Cuts[^1];
    }

    /// <summary>Takes a value off one end of an integer column, or gives −1.</summary>
    public int NarrowOne()
    {
        int j = random.Next(inside.Length), fromBelow = random.Next(2);
        return Box.IsOpen(j) && Box.Narrow(j, Box.Lower(j) + fromBelow, Box.Upper(j) - 1 + fromBelow) ? j : -1;
    }

    /// <summary>The most profit, or minus infinity.</summary>
    public double Value(double[] profits)
    {
        using var engine = new ScipEngine(_ => { });
        engine.SetObjective(ObjectiveSense.Maximize, 0);
        engine.TurnOffPresolving();
        engine.TurnOffHeuristics();
        for (int j = 0; j < inside.Length; j++)
        {
            engine.AddVariable(ScipVariableType.Continuous, Box.Lower(j), Box.Upper(j), profits[j]);
        }

        Cuts.ForEach(cut => engine.AddRow([.. cut.Variables.Zip(cut.Coefficients, (j, a) => new Term(j, a))], [],
            double.NegativeInfinity, cut.RightSide));
        Model.Rows.ToList().ForEach(row => engine.AddRow(row.LinearTerms, [], row.Range.Lower, row.Range.Upper));
        return engine.Solve(default) == ScipStatus.Optimal ? engine.BestValue!.Value : double.NegativeInfinity;
    }
}
