using CutLift.Modeling;
using CutLift.Solving.Rows;
using CutLift.Solving.State;

namespace CutLift.Solving.Searches.Tree;

/// <summary>Turns an LP's point into a solution where its integers are whole.</summary>
internal sealed class IntegralPoints(Model model, RowSet rows, Incumbent incumbent)
{
    private readonly Completion completion = new(model, incumbent, withIntegers: false);

    /// <summary>The last candidate.</summary>
    public double[] Point { get; } = new double[model.Variables.Count];

    /// <summary>Whether the integers alone settle the best values of the continuous columns.</summary>
    public bool NeedNoLp => completion.IsExact;

    public bool IsIntegral(double[] lpPoint, Box box)
    {
        for (int j = 0; j < Point.Length; j++)
        {
            if (!(Math.Abs(lpPoint[j] - Math.Round(lpPoint[j])) <= 1e-6) && box.IsIntegral(j))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// Rounds a point into the box, completes it, and offers it. Gives the handler that refuses it, or −1.
    /// </summary>
    public int Try(double[] lpPoint, Box box)
    {
        for (int j = 0; j < Point.Length; j++)
        {
            double value = box.IsIntegral(j) ? Math.Round(lpPoint[j]) : lpPoint[j];
            Point[j] = (value >= box.Upper(j) ? box.Upper(j) : value > box.Lower(j) ? value : box.Lower(j)) + 0.0;
        }

        completion.Complete(Point);
        int violated = rows.FirstViolated(Point);
        if (violated < 0)
        {
            incumbent.Offer(Point);
        }

        return violated;
    }
}
