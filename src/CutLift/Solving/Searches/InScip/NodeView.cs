using CutLift.Modeling;
using CutLift.Scip;
using CutLift.Solving.State;

namespace CutLift.Solving.Searches.InScip;

/// <summary>SCIP's current node as row handlers and heuristics want it, for some of the model's variables.</summary>
internal sealed class NodeView(ScipEngine engine, Model model, int[] variables)
{
    /// <summary>About what SCIP spends on a small LP and all around it between two rounds of cuts.</summary>
    public double WorkPerRound { get; } = 3e5 + (1000.0 * model.Variables.Count);

    public Box Box { get; } = new(model);

    public double[] ReducedCosts { get; } = new double[model.Variables.Count];

    public void ReadBox()
    {
        foreach (int j in variables)
        {
            if (Box.IsIntegral(j))
            {
                double lower = Math.Max(model.Variables[j].Lower, Math.Round(engine.Node.Lower(j)));
                double upper = Math.Min(model.Variables[j].Upper, Math.Round(engine.Node.Upper(j)));
                Box.Set(j, lower, upper);
            }
        }
    }

    public void ReadReducedCosts(double unit = 1)
    {
        foreach (int j in variables)
        {
            ReducedCosts[j] = Box.IsOpen(j) ? engine.Node.ReducedCost(j) / unit : 0;
        }
    }
}
