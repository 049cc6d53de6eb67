using CutLift.Modeling;

namespace CutLift.Diagrams;

/// <summary>What diagrams and cuts ask of a row.</summary>
internal static class RowExtensions
{
    /// <summary>The first variable of the row that is not binary, or null.</summary>
    public static Variable? FirstNonBinary(this Row row)
    {
        Model model = row.Model ?? throw new ArgumentException("The row belongs to no model.", nameof(row));
        return row.Support().Select(j => model.Variables[j]).FirstOrDefault(x => x.Kind != VariableKind.Binary);
    }

    public static void RequireBinary(this Row row)
    {
        if (row is not (LinearRow or ConeRow or QuadraticRow or RecursionRow))
        {
            throw new ArgumentException(
                $"Row '{row.Name}' must be linear, quadratic, a cone with one norm or a recursion.", nameof(row));
        }

        if (row.FirstNonBinary() is Variable other)
        {
            throw new ArgumentException(
                $"Row '{row.Name}' must have binary variables only, but '{other.Name}' is not binary.", nameof(row));
        }
    }
}
