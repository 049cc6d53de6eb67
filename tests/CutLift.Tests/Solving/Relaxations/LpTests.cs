using CutLift.Solving;
using CutLift.Solving.Relaxations;
using CutLift.Solving.Rows;
using CutLift.Solving.Searches.Tree;
using CutLift.Solving.State;

namespace CutLift.Tests.Solving.Relaxations;

/// <summary>The tableau and both kinds of node LP, against SCIP solving each LP from nothing.</summary>
public class LpTests
{
    private const double NoCutoff = double.NegativeInfinity;

    /// <summary>The wide tableau takes long steps.</summary>
    [Theory]
    [InlineData(12, 30)]
    [InlineData(400, 4)]
    public void The_tableau_follows_new_cuts_and_bounds_to_each_optimum(int columns, int cases) =>
        Seeded.ForAll(cases, random =>
    {
        var lp = new RandomLp(random, columns, 0);
        double[] profits = new Incumbent(lp.Model).Profits, point = new double[columns];
        var tableau = new Tableau(columns);
        tableau.Reset(profits, lp.Box);
        for (int round = 0; round < 5; round++)
        {
            tableau.AddRow(lp.NextCut(), 2 * round);
            tableau.AddRow(lp.NextCut(), (2 * round) + 1);
            if (lp.NarrowOne() is >= 0 and int j)
            {
                tableau.Narrow(j, lp.Box.Lower(j), lp.Box.Upper(j));
            }

            double value = lp.Value(profits);
            Assert.Equal(
                double.IsFinite(value) ? LpStatus.Optimal : LpStatus.Infeasible, tableau.Solve(NoCutoff, 10_000));
            if (!double.IsFinite(value))
            {
                break;
            }

            tableau.ReadPoint(point);
            Assert.Equal(value, tableau.Objective, 1e-5);
            Assert.Equal(value, point.Zip(profits, (x, profit) => x * profit).Sum(), 1e-5);
            Assert.All(lp.Cuts, cut => Assert.InRange(cut.Violation(point), double.MinValue, 1e-6));
        }
    });

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_node_lp_proves_the_value_of_its_lp_also_from_a_saved_basis(bool dense) =>
        ForAllLps(dense, (lp, node, profits) =>
    {
        for (int round = 0; round < 4; round++)
        {
            node.Add(lp.NextCut());
            lp.NarrowOne();
            if (round % 2 == 0)
            {
                node.Follow(lp.Box);
            }
            else
            {
                node.Load(lp.Box, node.Save());
            }

            double value = lp.Value(profits), bound = node.Solve(NoCutoff);
            Assert.InRange(bound, value - 1e-9, value + 1e-5);
            if (!double.IsFinite(value))
            {
                break;
            }

            Assert.True(node.IsOptimal);
        }
    });

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_solve_that_stops_at_the_cutoff_still_gives_a_true_bound(bool dense) =>
        ForAllLps(dense, (lp, node, profits) =>
    {
        Array.ForEach([lp.NextCut(), lp.NextCut(), lp.NextCut()], node.Add);
        double value = lp.Value(profits);
        Assert.InRange(node.Solve(value + 0.05), value - 1e-9, value + 0.05);
    });

    [Fact]
    public void Probing_closes_a_child_only_if_its_lp_is_under_the_cutoff()
    {
        int closed = 0;
        ForAllLps(dense: true, (lp, node, profits) =>
        {
            double cutoff = node.Solve(NoCutoff) - 0.3;
            if (node.IsOptimal && lp.NarrowOne() is >= 0 and int j
                && double.IsInfinity(node.Probe(j, lp.Box.Lower(j), lp.Box.Upper(j), cutoff, 50)))
            {
                Assert.True(lp.Value(profits) < cutoff);
                closed++;
            }
        });
        Assert.NotEqual(0, closed);
    }

    [Fact]
    public void Reduced_cost_fixing_drops_only_values_under_the_cutoff() =>
        ForAllLps(dense: true, (lp, node, profits) =>
    {
        double bound = node.Solve(NoCutoff);
        Box narrowed = lp.Box.Copy();
        ReducedCostFixing.Apply(narrowed, node.ReducedProfits, room: 0.5);
        foreach (int j in Enumerable.Range(0, profits.Length)
            .Where(j => narrowed.Upper(j) - narrowed.Lower(j) < lp.Box.Upper(j) - lp.Box.Lower(j)).Take(3))
        {
            (double lower, double upper) = (lp.Box.Lower(j), lp.Box.Upper(j));
            lp.Box.Fix(j, narrowed.Upper(j) < upper ? narrowed.Upper(j) + 1 : narrowed.Lower(j) - 1);
            Assert.True(lp.Value(profits) < bound - 0.5 + 1e-7);
            lp.Box.Set(j, lower, upper);
        }
    });

    private static void ForAllLps(bool dense, Action<RandomLp, NodeLp, double[]> property) =>
        Seeded.ForAll(25, random =>
    {
        var lp = new RandomLp(random, 14, random.Next(5));
        using var context = new SolveContext(new SolveOptions { IsLpDense = dense }, null, default);
        var rows = new RowSet(lp.Model, lp.Model.Rows, context);
        var program = new LinearProgram(lp.Model, new Incumbent(lp.Model), rows);
        using NodeLp node = Relaxation.For(new LinearRows(program), rows, context);
        node.Load(lp.Box, Basis.Empty);
        property(lp, node, program.Profits);
    });
}
