namespace CutLift.Formats;

/// <summary>A formula that cannot be solved. The message completes "the row has ...".</summary>
internal sealed class FormulaException(string feature) : Exception(feature)
{
    public static FormulaException Unsupported(string feature) => new($"{feature}, which is not supported");
}
