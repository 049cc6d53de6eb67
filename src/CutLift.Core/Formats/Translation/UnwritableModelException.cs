namespace CutLift.Formats;

/// <summary>A writer met a feature that its format cannot hold. <see cref="ModelFile"/> adds the file's name.</summary>
internal sealed class UnwritableModelException(string feature) : Exception(feature)
{
    public static UnwritableModelException For(Modeling.Row row)
    {
        string kind = row switch
        {
            Modeling.RecursionRow => "a recursion",
            Modeling.NormSumRow => "a sum of norms",
            _ => "a quadratic row",
        };
        return new UnwritableModelException($"{kind} ({Words.Quote(row.Name)})");
    }
}
