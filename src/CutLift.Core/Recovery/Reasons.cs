namespace CutLift.Recovery;

/// <summary>Why a cone or a quadratic row kept variables that are not binary, in the words of the log.</summary>
internal static class Reasons
{
    public const string InsideNorm = "a non-binary variable that the binaries do not determine is in the norm";
    public const string InsideProduct = "a non-binary variable that the binaries do not determine is in a product";
    public const string NotTied = "a non-binary variable is not limited by the binaries alone";
    public const string Cost = "a helper variable is in the objective";
    public const string Integrality = "a helper variable is integer";
    public const string OtherRow = "a helper variable has a binding bound or another row";
    public const string Rounding = "the numbers are too large or too uneven to substitute safely";
    public const string TooLarge = "substituting the helper variables would make the model too large";
    public const string NoBinaries = "the model has no binary variables";
    public const string EmptyRange = "the bounds of a variable contradict each other";
}
