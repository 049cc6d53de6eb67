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
            Modeling.IndicatorRow => "an indicator constraint",
            Modeling.SosRow => "a special ordered set",
            Modeling.SemiRow => "a semi-continuous or semi-integer variable",
            _ => "a quadratic row",
        };
        string name = row is Modeling.SemiRow semi ? row.Model!.Variables[semi.Variable].Name : row.Name;
        return new UnwritableModelException($"{kind} ({Words.Quote(name)})");
    }
}
