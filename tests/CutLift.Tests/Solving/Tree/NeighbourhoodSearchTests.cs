using CutLift.Diagrams.Exact;
using CutLift.Formats;
using CutLift.Modeling;
using CutLift.Solving;
using CutLift.Solving.Relaxations;
using CutLift.Solving.Rows;
using CutLift.Solving.Searches.Tree;
using CutLift.Solving.State;

namespace CutLift.Tests.Solving.Tree;

public class NeighbourhoodSearchTests
{
    [Fact]
    public void Neighbourhoods_lead_from_the_empty_knapsack_to_a_feasible_point_near_the_optimum() =>
        Seeded.ForAll(3, random =>
        {
            Model model = new InstanceGenerator(InstanceFamily.Knapsack, 70, 6, 3, 0.5).Draw(random.Next());
            using var context = new SolveContext(new SolveOptions(), null, CancellationToken.None);
            var incumbent = new Incumbent(model);
            var solver = new NodeSolver(new DiagramRows(model, model.Rows, context), incumbent, context);
            var brancher = new Brancher(solver, new PseudoCosts(70), incumbent, context);
            var search = new NeighbourhoodSearch(solver, brancher, incumbent, random);
            incumbent.Offer(new double[70]);
            for (int run = 0; run < 20; run++)
            {
                search.Run(new OpenNode(Domain.AllFree(70), Basis.Empty, double.MaxValue), CancellationToken.None);
            }

            double optimum = Solver.Solve(model).Objective!.Value;
            Assert.Empty(Checker.Check(model, incumbent.Solution!));
            Assert.InRange(incumbent.Value!.Value, 0.98 * optimum, optimum);
        });
}
