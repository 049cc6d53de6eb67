using CutLift.Modeling;
using static CutLift.Solving.Presolve.Reductions.RowAlgebra;

namespace CutLift.Solving.Presolve.Reductions;

/// <summary>
/// Replaces a continuous column by what its bounds or an equality say that it is. The equality stays behind as the
/// column's bounds.
/// </summary>
internal static class DefinedColumns
{
    /// <summary>A definition is copied into at most so many rows, unless it is short.</summary>
    private const int MostCopies = 3, Short = 2;

    /// <summary>
    /// A long row is written anew for each of its columns that goes, which is quadratic work. So columns outside cones
    /// stay once the model has been written so many times over, and so many terms more.
    /// </summary>
    private const long MostRewrites = 20, SpareTerms = 200_000;

    /// <summary>The helpers of cones go first, so that no equality takes the user's own column out.</summary>
    public static bool Apply(Draft draft) =>
        ApplyInCones(draft) | Apply(draft, draft.ContinuousColumns.TakeWhile(
            _ => draft.TermsWritten <= SpareTerms + (MostRewrites * draft.TermsAtFirst)));

    /// <summary>The same for the columns that a nonlinear row holds.</summary>
    public static bool ApplyInCones(Draft draft) =>
        Apply(draft, draft.ContinuousColumns.Where(j => IsInNonlinearRow(draft, j)));

    private static bool Apply(Draft draft, IEnumerable<int> columns)
    {
        bool changed = false;
        foreach (int j in columns)
        {
            List<int> places = [.. draft.RowsOf(j)];
            if (places.Exists(place => draft.Rows[place] is QuadraticRow row && row.NonlinearVariables.Contains(j)))
            {
                continue;
            }

            if (draft.Lower[j] == draft.Upper[j])
            {
                Substitute(draft, j, new LinearRow(null, [new Term(j, 1)], draft.Lower[j], draft.Lower[j]));
                changed = true;
            }
            else if (places.FindIndex(place => Defines(draft, place, j)) is >= 0 and int found)
            {
                Row equality = draft.Rows[places[found]]!;
                draft.Replace(places[found], null);
                Substitute(draft, j, equality);
                draft.Replace(places[found], BoundsOf(draft, j, equality));
                changed = true;
            }
        }

        return changed;
    }

    private static bool Defines(Draft draft, int place, int j)
    {
        Row row = draft.Rows[place]!;
        int copies = draft.RowsOf(j).Count - 1;
        if (row.Range.Lower != row.Range.Upper || (copies > MostCopies && row.LinearTerms.Length > Short))
        {
            return false;
        }

        // A norm cannot take products, and should not be given other continuous columns.
        bool meetsCone = draft.RowsOf(j).Exists(other => draft.Rows[other] is ConeRow);
        bool isOnlyContinuous = !row.Support().Any(other => other != j && draft.IsContinuous(other));
        return (row is LinearRow || (!meetsCone && draft.Costs[j] == 0))
            && (isOnlyContinuous || (copies <= 1 && draft.IsLinearIn(j) && KeepsTheRule(draft, row, j, copies)));
    }

    /// <summary>
    /// The rule forgives a share of a row's largest term. With a demand less the other flows in place of one flow, a
    /// closed capacity would be forgiven more than the user's row is. So only the spelling of a cone is copied.
    /// </summary>
    private static bool KeepsTheRule(Draft draft, Row equality, int j, int copies) =>
        copies == 0 || IsInNonlinearRow(draft, j)
        || equality.Support().All(other => other == j || !draft.IsContinuous(other) || IsInNonlinearRow(draft, other));

    private static bool IsInNonlinearRow(Draft draft, int j) =>
        draft.RowsOf(j).Exists(at => draft.Rows[at] is not LinearRow);

    /// <summary>
    /// What the rest of an equality must satisfy for its column to be within bounds; null if nothing.
    /// </summary>
    private static Row? BoundsOf(Draft draft, int j, Row equality)
    {
        (double least, double most) = draft.RangeOf([new Term(j, CoefficientOf(equality.LinearTerms, j))]);
        double side = equality.Range.Upper;
        return double.IsInfinity(least) && double.IsInfinity(most)
            ? null
            : With(equality, Without(equality.LinearTerms, j), Sum(side, -most), Sum(side, -least));
    }

    /// <summary>
    /// A cone whose whole head an equality defines takes that row's name and numbers, as the user has them.
    /// </summary>
    private static Row InUnitsOf(Row equality, int j, Row row)
    {
        if (row is not ConeRow { Terms: [Term head], Upper: 0 } cone || head.Variable != j || equality.Name.Length == 0)
        {
            return row;
        }

        double factor = Math.Abs(CoefficientOf(equality.LinearTerms, j) / head.Coefficient);
        return new ConeRow(equality.Name, Term.Scaled(cone.Terms, factor), factor * cone.Scale, cone.Norm, 0);
    }

    private static void Substitute(Draft draft, int j, Row equality)
    {
        // The column is constant + terms + products.
        double perPivot = 1 / CoefficientOf(equality.LinearTerms, j), constant = perPivot * equality.Range.Upper;
        Term[] terms = Term.Scaled(Without(equality.LinearTerms, j), -perPivot);
        Product[] products = [.. Scaled(ProductsOf(equality), -perPivot)];
        foreach (int place in draft.RowsOf(j).ToArray())
        {
            Row row = InUnitsOf(equality, j, draft.Rows[place]!);
            double weight = CoefficientOf(row.LinearTerms, j);
            Term[] linear = Sum(Without(row.LinearTerms, j), weight, terms);
            (double lower, double upper) =
                (Sum(row.Range.Lower, -weight * constant), Sum(row.Range.Upper, -weight * constant));
            draft.Replace(place, row is ConeRow cone
                ? new ConeRow(row.Name, linear, cone.Scale, cone.Norm.Select(InEntry), upper)
                : Polynomial(row.Name, linear, [.. ProductsOf(row), .. Scaled(products, weight)], lower, upper));
        }

        foreach ((int other, double coefficient) in terms)
        {
            draft.Costs[other] = Sum(draft.Costs[other], draft.Costs[j] * coefficient);
        }

        draft.Constant += draft.Costs[j] * constant;
        draft.Costs[j] = 0;
        draft.Remove(j, Solved(equality, j, equality.Range.Upper));

        NormEntry InEntry(NormEntry entry) => CoefficientOf(entry.Terms, j) is not 0 and double weight
            ? new NormEntry(Sum(Without(entry.Terms, j), weight, terms), Sum(entry.Offset, -weight * constant))
            : entry;
    }
}
