using CutLift.Cuts.Local;
using CutLift.Modeling;
using CutLift.Solving.State;

namespace CutLift.Solving.Rows;

/// <summary>
/// Holds a column to the root of a polynomial in binaries, exactly but only at 0-1 points. It counts on a cone with the
/// column as its head, which brings the column close to that root everywhere.
/// </summary>
internal sealed class RootHandler(Model model, Row row, RootRow root) : RowHandler(model, row, row.Support())
{
    public static bool Takes(Model model, Row row) => RootRow.Of(model, row) is not null;

    /// <summary>Without the cone, these cuts would try one point after another.</summary>
    public static bool LacksCone(Model model, Row row) => RootRow.Of(model, row) is RootRow root
        && !model.Rows.Any(other => other is ConeRow cone && cone.Terms.Any(term => term.Variable == root.Column));

    public static IEnumerable<RowHandler> Create(Model model, Row row, RowTools tools) =>
        [new RootHandler(model, row, RootRow.Of(model, row)!)];

    /// <summary>
    /// The column is at least the root at the nearest 0-1 point, less that root for each binary that differs.
    /// </summary>
    public override bool Separate(Box box, ReadOnlySpan<double> point, ReadOnlySpan<double> reducedCosts, CutBuffer cut)
    {
        double[] nearest = new double[Model.Variables.Count];
        foreach (int j in Variables)
        {
            nearest[j] = Math.Clamp(Math.Round(point[j]), box.Lower(j), box.Upper(j));
        }

        double least = (1 - 1e-12) * root.RootAt(nearest), rightSide = -least;
        List<Term> terms = [new Term(root.Column, -1)];
        foreach (int j in Variables.Where(box.IsOpen))
        {
            terms.Add(new Term(j, nearest[j] == 1 ? least : -least));
            rightSide += nearest[j] * least;
        }

        return Tangents.Write(Source, Term.Collect(terms), rightSide, box, cut);
    }

    public override RowHandler Fork(RowTools tools) => this;
}
