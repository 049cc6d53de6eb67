namespace CutLift.Solving.Searches.Tree;

/// <summary>With all integers fixed, the LP could neither find the best continuous values nor prove a bound.</summary>
internal sealed class LeafTroubleException() : Exception(
    "Our LP cannot settle the continuous variables. A smaller big M, or tighter bounds, may help.");
