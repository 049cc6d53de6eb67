using CutLift.Cuts.Local;
using CutLift.Diagrams.Exact;
using CutLift.Modeling;
using CutLift.Solving.State;

namespace CutLift.Solving.Rows;

/// <summary>A quadratic row whose products are of binaries. With a column for each product, it is linear.</summary>
internal sealed class QuadraticHandler(Model model, QuadraticRow row) : RowHandler(model, row, row.Support())
{
    /// <summary>With more products than this for each variable, their columns would swamp the LP.</summary>
    private const int MostProducts = 8;

    /// <summary>A dense row that has diagrams gets no columns, and cuts that say the same in their place.</summary>
    public override bool HasCuts { get; } =
        row.Products.Length > MostProducts * row.Support().Length && BinaryRow.IsBinary(model, row);

    public static bool Takes(Model model, Row row) =>
        row is QuadraticRow quadratic && AreOfBinaries(model, quadratic.Products);

    public static IEnumerable<RowHandler> Create(Model model, Row row, RowTools tools) =>
        [new QuadraticHandler(model, (QuadraticRow)row)];

    public static bool AreOfBinaries(Model model, Product[] products) => Array.TrueForAll(products, product =>
        model.Variables[product.First].Kind == VariableKind.Binary
        && model.Variables[product.Second].Kind == VariableKind.Binary);

    public override void Relax(LinearProgram program)
    {
        if (HasCuts)
        {
            return;
        }

        (double lower, double upper) = LinearProgram.SidesOf(Model, row, row.Lower, row.Upper);
        IEnumerable<Term> products = row.Products.Select(product => program.TermOf(
            product, gainsFromMore: double.IsFinite(lower), gainsFromLess: double.IsFinite(upper)));
        program.Add(Term.Collect([.. row.Terms, .. products]), lower, upper);
    }

    /// <summary>Replaces each product by the plane under it that is highest at the point.</summary>
    public override bool Separate(Box box, ReadOnlySpan<double> point, ReadOnlySpan<double> reducedCosts, CutBuffer cut)
    {
        double value = row.ValueAt(point);
        int sign = value - row.Upper > row.Lower - value ? 1 : -1;
        double rightSide = sign > 0 ? row.Upper : -row.Lower;
        var terms = new List<Term>(Term.Scaled(row.Terms, sign));
        foreach ((int first, int second, double unsigned) in row.Products)
        {
            double coefficient = sign * unsigned;
            if (coefficient < 0 || first == second)
            {
                terms.Add(new Term(point[first] < point[second] ? first : second, coefficient));
            }
            else if (point[first] + point[second] > 1)
            {
                terms.AddRange(new Term(first, coefficient), new Term(second, coefficient));
                rightSide += coefficient;
            }
        }

        rightSide += Feasibility.Allowance(row, sign > 0 ? row.Upper : row.Lower);
        return Tangents.Write(row, Term.Collect(terms), rightSide, box, cut);
    }

    public override RowHandler Fork(RowTools tools) => this;
}
