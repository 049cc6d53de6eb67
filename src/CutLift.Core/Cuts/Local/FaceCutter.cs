using CutLift.Diagrams;
using CutLift.Diagrams.Exact;

namespace CutLift.Cuts.Local;

/// <summary>
/// The fast path's cut: hold the variables that are integral or nearly so, find the target cut of the face that is
/// left, and lift the held ones. The cut holds wherever the diagram does and the domain's fixings stand.
/// </summary>
internal sealed class FaceCutter
{
    /// <summary>Larger faces give hardly better cuts, at a cost that doubles with each axis.</summary>
    private const int FaceSize = 11;

    /// <summary>To shrink a face to that size, values this close to 0 or 1 may be held there.</summary>
    private const double Near = 0.2;

    /// <summary>The largest lifted coefficient, beside those of the face, which are at most 1.</summary>
    private const double Strongest = 2;

    private readonly DiagramWalk walk;
    private readonly Face face;
    private readonly FaceTarget target;
    private readonly HeldLifter lifter;
    private double[] keys = [], facePoint = [], coefficients = [];
    private int[] toLift = [];
    private int heldCount;

    public FaceCutter(DiagramWalk walk)
    {
        (this.walk, face, lifter) = (walk, new Face(walk), new HeldLifter(walk));
        target = new FaceTarget(face);
    }

    /// <summary>Whether to cut on a face at all, rather than on all that the domain leaves free.</summary>
    public bool HoldsVariables { get; init; } = true;

    /// <summary>The work of <see cref="Separate"/> so far, in steps of about a nanosecond.</summary>
    public long FaceWork => face.Work;

    /// <summary>The same for <see cref="Lift"/>.</summary>
    public long LiftWork => 18 * lifter.Visits;

    /// <summary>Looks for a cut on the face; if there is one, <see cref="Lift"/> completes it.</summary>
    public bool Separate(Diagram diagram, ReadOnlySpan<sbyte> domain, ReadOnlySpan<double> point)
    {
        walk.Enter(diagram, domain);
        HoldNearlyIntegral(point);
        face.Extract();
        if (face.IsEmpty)
        {
            lifter.Start(-1);
            return true;
        }

        for (int axis = 0; axis < face.Dimension; axis++)
        {
            facePoint[axis] = point[diagram.VariableAt[face.LevelOf(axis)]];
        }

        if (!target.Separate(facePoint, coefficients, out double rightSide))
        {
            return false;
        }

        lifter.Start(rightSide);
        for (int axis = 0; axis < face.Dimension; axis++)
        {
            lifter.Set(face.LevelOf(axis), coefficients[axis]);
        }

        return true;
    }

    /// <summary>Lifts the held variables, smallest reduced cost first: those are the likeliest to move next.</summary>
    public void Lift(ReadOnlySpan<double> reducedCosts, CutBuffer cut)
    {
        int[] variables = walk.Diagram.VariableAt;
        for (int i = 0; i < heldCount; i++)
        {
            keys[i] = Math.Abs(reducedCosts[variables[toLift[i]]]);
        }

        keys.AsSpan(0, heldCount).Sort(toLift.AsSpan(0, heldCount));
        bool lifted = false;
        foreach (int level in toLift.AsSpan(0, heldCount))
        {
            lifter.Lift(level, face.IsEmpty ? 0 : Strongest);
            lifted |= lifter.Coefficient(level) != 0;
        }

        cut.Start(variables.Length, lifter.RightSide);
        cut.IsLifted = lifted;
        for (int level = 0; level < variables.Length; level++)
        {
            cut.Add(variables[level], lifter.Coefficient(level));
        }
    }

    private void HoldNearlyIntegral(ReadOnlySpan<double> point)
    {
        (int[] variables, sbyte[] held) = (walk.Diagram.VariableAt, walk.Held);
        Buffers.Reserve(ref keys, variables.Length);
        Buffers.Reserve(ref toLift, variables.Length);
        Buffers.Reserve(ref facePoint, variables.Length);
        Buffers.Reserve(ref coefficients, variables.Length);
        int fractional = 0;
        foreach (int variable in variables)
        {
            keys[fractional] = Math.Min(point[variable], 1 - point[variable]);
            fractional += keys[fractional] > 1e-6 ? 1 : 0;
        }

        double near = 1e-6;
        if (fractional > FaceSize)
        {
            keys.AsSpan(0, fractional).Sort();
            near = Math.Min(Near, keys[fractional - FaceSize - 1]);
        }

        heldCount = 0;
        for (int level = 0; level < variables.Length; level++)
        {
            double value = point[variables[level]];
            if (held[level] == Domain.Free && Math.Min(value, 1 - value) <= near && HoldsVariables)
            {
                (held[level], toLift[heldCount++]) = (value < 0.5 ? (sbyte)0 : (sbyte)1, level);
            }
        }
    }
}
