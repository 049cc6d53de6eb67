namespace CutLift.Solving.Searches.Tree;

/// <summary>With all integers fixed, the LP could neither find the best continuous values nor prove a bound.</summary>
internal sealed class LeafTroubleException() : Exception(
    "Numerical trouble: the LP cannot settle the continuous variables within the feasibility rule. Rescale the model.");
