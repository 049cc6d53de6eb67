using CutLift.Diagrams.Exact;
using CutLift.Solving.State;

namespace CutLift.Solving.Searches.Tree;

/// <summary>An integer can leave its better bound only as far as the room between bound and cutoff pays for.</summary>
internal static class ReducedCostFixing
{
    /// <summary>Narrows the box in which the reduced profits were proved. False if nothing changes.</summary>
    public static bool Apply(Box box, double[] reducedProfits, double room)
    {
        bool changed = false;
        sbyte[] fixings = box.Fixings;
        for (int j = 0; j < fixings.Length; j++)
        {
            if (Math.Abs(reducedProfits[j]) > room && fixings[j] == Domain.Free)
            {
                box.Fix(j, reducedProfits[j] > 0 ? 1 : 0);
                changed = true;
            }
        }

        foreach (int j in box.Integers)
        {
            double steps = Math.Floor((room / Math.Abs(reducedProfits[j]) * (1 + 1e-12)) + 1e-12);
            (double lower, double upper) = (box.Lower(j), box.Upper(j));
            if (steps < upper - lower)
            {
                box.Set(
                    j, reducedProfits[j] > 0 ? upper - steps : lower, reducedProfits[j] > 0 ? upper : lower + steps);
                changed = true;
            }
        }

        return changed;
    }
}
