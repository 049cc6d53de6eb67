using CutLift.Modeling;
using CutLift.Solving.State;

namespace CutLift.Solving.Presolve;

/// <summary>
/// What is left of a model in a box. One variable that is fixed at 1 stands for all the fixed integers, so that no side
/// of a row moves and no norm gains an offset. Each row keeps the allowance that it had.
/// </summary>
internal sealed class Restriction : IModelMap
{
    private readonly Model outer;
    private readonly Box box;
    private readonly int[] places;
    private readonly List<int> kept = [];
    private readonly int one;

    /// <param name="outer">A model that <see cref="Suits"/>.</param>
    /// <param name="box">Its columns' bounds.</param>
    public Restriction(Model outer, Box box)
    {
        this.outer = outer;
        this.box = box.Copy();
        places = new int[outer.Variables.Count];
        HashSet<int> inRecursions = [.. outer.Rows.OfType<RecursionRow>().SelectMany(row => row.Variables)];
        for (int j = 0; j < places.Length; j++)
        {
            bool stays = !box.IsIntegral(j) || box.IsOpen(j) || inRecursions.Contains(j);
            places[j] = stays ? Model.AddVariable(null, box.IsIntegral(j), box.Lower(j), box.Upper(j)).Index : -1;
            if (stays)
            {
                kept.Add(j);
            }
        }

        one = Model.AddInteger(1, 1).Index;
        Objective objective = outer.Objective;
        (List<Term> terms, List<Product> products) = Restrict(objective.Terms, objective.Products);
        Model.Objective = new Objective(objective.Sense, terms, objective.Constant, products);
        foreach (Row row in outer.Rows)
        {
            if (Restrict(row) is Row left)
            {
                left.Numbers = RowNumbers.Of(row);
                left.Floor = row.Floor;
                Model.AddRow(left);
            }
        }
    }

    public Model Model { get; } = new();

    /// <summary>Whether sums of the model's whole numbers are exact, as the rule for such rows needs.</summary>
    public static bool Suits(Model model)
    {
        double magnitude = model.Variables.Where(variable => variable.IsIntegral)
            .Select(variable => Math.Max(-variable.Lower, variable.Upper)).Append(1).Max();
        return model.Rows.All(row => RowNumbers.Of(row) is var (size, whole) && !(whole && size * magnitude > 1e15));
    }

    public double[] Restore(IReadOnlyList<double> point)
    {
        double[] whole = new double[places.Length];
        for (int j = 0; j < whole.Length; j++)
        {
            whole[j] = places[j] < 0 ? box.Lower(j) : point[places[j]];
        }

        return whole;
    }

    public double[] Project(IReadOnlyList<double> point) => [.. kept.Select(j => point[j]), 1];

    /// <summary>A part of the restricted model as one of the outer.</summary>
    public Part Restore(Part part)
    {
        Box inner = new(Model), whole = box.Copy();
        inner.Narrow(part);
        for (int j = 0; j < kept.Count; j++)
        {
            whole.Set(kept[j], inner.Lower(j), inner.Upper(j));
        }

        return whole.ToPart(outer, part.Bound) with { Owner = part.Owner };
    }

    /// <summary>What an outer part has in the box, or null if that is nothing.</summary>
    public Part? Project(Part part)
    {
        Box inner = new(Model), whole = box.Copy();
        if (!whole.Narrow(part))
        {
            return null;
        }

        for (int j = 0; j < kept.Count; j++)
        {
            inner.Set(j, whole.Lower(kept[j]), whole.Upper(kept[j]));
        }

        return inner.ToPart(Model, part.Bound) with { Owner = part.Owner };
    }

    /// <summary>Null for a row that has nothing left to say.</summary>
    private Row? Restrict(Row row)
    {
        switch (row)
        {
            case LinearRow linear:
                return IsRedundant(linear)
                    ? null
                    : new LinearRow(row.Name, Restrict(linear.Terms), linear.Lower, linear.Upper);
            case QuadraticRow quadratic:
                (List<Term> terms, List<Product> products) = Restrict(quadratic.Terms, quadratic.Products);
                return products.Count == 0
                    ? new LinearRow(row.Name, terms, quadratic.Lower, quadratic.Upper)
                    : new QuadraticRow(row.Name, terms, products, quadratic.Lower, quadratic.Upper);
            case ConeRow cone:
                return new ConeRow(row.Name, Restrict(cone.Terms), cone.Scale, RestrictNorm(cone), cone.Upper);
            default:
                return row.Renumber(j => places[j]);
        }
    }

    private bool IsRedundant(LinearRow row)
    {
        double least = 0, most = 0;
        foreach ((int j, double coefficient) in row.Terms)
        {
            least += coefficient * (coefficient > 0 ? box.Lower(j) : box.Upper(j));
            most += coefficient * (coefficient > 0 ? box.Upper(j) : box.Lower(j));
        }

        return least >= row.Lower && most <= row.Upper;
    }

    /// <summary>Entries that have become constants merge into one, unless that would spoil whole numbers.</summary>
    private List<NormEntry> RestrictNorm(ConeRow cone)
    {
        var entries = new List<NormEntry>();
        double squares = 0;
        foreach (NormEntry entry in cone.Norm)
        {
            List<Term> terms = Restrict(entry.Terms);
            if (terms.Count == 0 && entry.Offset == 0)
            {
                continue;
            }

            if (terms is [Term only] && only.Variable == one && !RowNumbers.Of(cone).AreWhole)
            {
                squares += (only.Coefficient - entry.Offset) * (only.Coefficient - entry.Offset);
            }
            else
            {
                entries.Add(new NormEntry(terms, entry.Offset));
            }
        }

        entries.Add(new NormEntry([new Term(one, Math.Sqrt(squares))]));
        return entries;
    }

    private List<Term> Restrict(Term[] terms)
    {
        var left = new List<Term>();
        double constant = 0;
        foreach ((int j, double coefficient) in terms)
        {
            if (places[j] >= 0)
            {
                left.Add(new Term(places[j], coefficient));
            }
            else
            {
                constant += coefficient * box.Lower(j);
            }
        }

        if (constant != 0)
        {
            left.Add(new Term(one, constant));
        }

        return left;
    }

    private (List<Term> Terms, List<Product> Products) Restrict(Term[] terms, Product[] products)
    {
        (List<Term> linear, List<Product> left) = ([.. terms], []);
        foreach ((int first, int second, double coefficient) in products)
        {
            if (places[first] >= 0 && places[second] >= 0)
            {
                left.Add(new Product(places[first], places[second], coefficient));
            }
            else
            {
                (int gone, int other) = places[first] < 0 ? (first, second) : (second, first);
                linear.Add(new Term(other, coefficient * box.Lower(gone)));
            }
        }

        return (Restrict([.. linear]), left);
    }
}
