using CutLift.Cuts;
using CutLift.Diagrams;
using CutLift.Modeling;

namespace Callback;

/// <summary>Cuts for another solver's callback, from CutLift.Core alone: no SCIP and no native code.</summary>
public static class Program
{
    public static void Main() => Run(Console.Out);

    public static void Run(TextWriter output)
    {
        // Before the solve: state the row over variables numbered as in the other solver, and build its diagram.
        double[] means = [9, 7, 6, 5, 3], deviations = [4, 3, 3, 2, 1];
        var model = new Model();
        Variable[] x = model.AddBinaries(5);
        Expression risk = Expression.Norm(x.Select((item, j) => deviations[j] * item));
        Row row = model.Add(Expression.Dot(means, x) + (2 * risk) <= 22);
        Diagram diagram = Diagram.Of(row, width: 4000);
        output.WriteLine($"The diagram has {diagram.NodeCount} nodes and {diagram.CountPoints()} points.");

        // Once for each thread: the quick separator first, and a complete one for the points that it misses.
        ISeparator flow = Separators.Flow(diagram), general = Separators.GeneralFlow(diagram);
        var lifter = new Lifter(diagram);

        // In the callback: read the node's LP solution, separate it and lift the cut.
        double[] point = [0, 0.9, 0.9, 0.8, 0];
        if ((flow.Separate(point) ?? general.Separate(point)) is Cut cut)
        {
            Cut lifted = lifter.Lift(cut);
            output.WriteLine($"Found  {cut}");
            output.WriteLine($"Lifted {lifted}");

            // Here lifted.Variables, lifted.Coefficients and lifted.RightSide go to Gurobi's AddCut or CPLEX's Add.
        }
    }
}
