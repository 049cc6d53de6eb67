using CutLift.Modeling;

namespace CutLift.Tests;

/// <summary>Models that can be enumerated, and on which a search must branch all the same.</summary>
internal static class Tangled
{
    private const int BlockSize = 8;

    /// <summary>Small models side by side. Their optima add up, while their search trees multiply.</summary>
    public static (Model Model, double? Optimum) Blocks(Random random, int count)
    {
        Model model = RandomModels.Binaries(count * BlockSize);
        ObjectiveSense sense = random.Next(2) == 0 ? ObjectiveSense.Minimize : ObjectiveSense.Maximize;
        double unit = (sense == ObjectiveSense.Maximize ? 1 : -1) * (random.Next(3) == 0 ? Math.PI : 1);
        (List<Term> costs, double? optimum) = ([], 7);
        for (int first = 0; first < model.Variables.Count; first += BlockSize)
        {
            Model block = Block(random, mayBeInfeasible: first == 0);
            block.Objective = new Objective(sense, Term.Scaled(Terms(random, 20, 30), unit));
            optimum += Enumeration.Optimum(block);
            costs.AddRange(block.Objective.Terms.Select(term => term with { Variable = first + term.Variable }));
            foreach (Row moved in block.Rows.Select(row => row.Renumber(variable => first + variable)))
            {
                moved.Name = "";
                model.AddRow(moved);
            }
        }

        model.Objective = new Objective(sense, costs, 7);
        return (model, optimum);
    }

    /// <summary>Pairs that exclude each other. No cut from one row keeps the LP from taking half of each.</summary>
    private static Model Block(Random random, bool mayBeInfeasible)
    {
        Model block = RandomModels.Binaries(BlockSize);
        for (int i = 0; i < BlockSize; i++)
        {
            foreach (int j in Enumerable.Range(0, i).Where(_ => random.Next(3) > 0))
            {
                block.AddRow(new LinearRow(null, [new(i, 1), new(j, 1)], double.NegativeInfinity, 1));
            }
        }

        NormEntry[] norm = [.. Terms(random, 1, 9).Select(term => new NormEntry([term], 0))];
        block.AddRow(new ConeRow(null, Terms(random, -9, 12), 1, norm, random.Next(15, 40)));
        int least = mayBeInfeasible && random.Next(8) == 0 ? 4 : 0;
        block.AddRow(new LinearRow(null, Terms(random, 1, 2), least, double.PositiveInfinity));
        return block;
    }

    private static Term[] Terms(Random random, int least, int beyond) =>
        [.. Enumerable.Range(0, BlockSize).Select(j => new Term(j, random.Next(least, beyond)))];
}
