using CutLift.Modeling;

namespace CutLift.Scip;

/// <summary>
/// A row over integer variables that a handler judges in SCIP's place. The functions get a point of the model in which
/// only the row's own variables are set.
/// </summary>
/// <param name="Variables">The row's variables, in rising order.</param>
/// <param name="Holds">Whether a whole point satisfies the row.</param>
/// <param name="CutAt">An inequality that holds wherever the row does, and may cut off the point; or null.</param>
internal sealed record HeldRow(
    int[] Variables, Func<double[], bool> Holds, Func<double[], (Term[] Terms, double RightSide)?> CutAt);
