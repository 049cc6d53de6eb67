using CutLift.Formats;
using CutLift.Modeling;

namespace CutLift.Tests.Formats;

public class InstanceGeneratorTests
{
    [Fact]
    public void The_draws_are_those_of_SplitMix64()
    {
        // From seed 0 it gives E220A8397B1DCDAF, 6E789E6AA1B965F4 and 06C45D188009454F: 88%, 43% and 2% of 2^64.
        Model model = new InstanceGenerator(InstanceFamily.Knapsack, 3, 1, 1, 0.5).Draw(0);
        Assert.Equal("max 88 x1 43 x2 2 x3", Files.ShowObjective(model));
    }

    [Fact]
    public void Knapsacks_have_the_published_ranges_and_right_sides()
    {
        ConeRow[] rows = Rows(InstanceFamily.Knapsack);
        Assert.Equal((1, 99), Range(rows.SelectMany(row => row.Terms)));
        Assert.InRange(rows.Average(row => row.Terms.Length), 19, 21);
        foreach (ConeRow row in rows)
        {
            Term[] d = [.. row.Norm.Select(entry => Assert.Single(entry.Terms))];
            Assert.All(d, term => Assert.InRange(
                term.Coefficient, 1, row.Terms.Single(a => a.Variable == term.Variable).Coefficient - 1));
            double norm = Math.Sqrt(d.Sum(term => term.Coefficient * term.Coefficient));
            Assert.Equal(Math.Floor(0.5 * (row.Terms.Sum(term => term.Coefficient) + (3 * norm))), row.Upper);
        }
    }

    [Fact]
    public void Chance_rows_have_a_square_matrix_on_their_support()
    {
        ConeRow[] rows = Rows(InstanceFamily.Chance);
        Assert.Equal((-50, 49), Range(rows.SelectMany(row => row.Terms)));
        Assert.Equal((-20, 19), Range(rows.SelectMany(row => row.Norm).SelectMany(entry => entry.Terms)));
        Assert.All(rows, row => Assert.Equal(row.Support().Length, row.Norm.Length));
        Assert.InRange(rows.Average(row => row.Norm.Length), 19, 21);
    }

    private static ConeRow[] Rows(InstanceFamily family) =>
        [.. new InstanceGenerator(family, 100, 200, 3, 0.5).Draw(1).Rows.Cast<ConeRow>()];

    private static (double, double) Range(IEnumerable<Term> terms) =>
        (terms.Min(term => term.Coefficient), terms.Max(term => term.Coefficient));
}
