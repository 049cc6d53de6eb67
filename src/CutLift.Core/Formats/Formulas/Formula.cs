using System.Runtime.InteropServices;
using CutLift.Modeling;

namespace CutLift.Formats;

/// <summary>
/// A polynomial of degree two in variables and in <see cref="Atom"/>s, which have the indices below 0. It is changed
/// in place while an expression is worked out, and never once an atom holds it.
/// </summary>
internal sealed class Formula(double constant = 0)
{
    public double Constant { get; set; } = constant;

    public List<Term> Terms { get; private set; } = [];

    public List<Product> Products { get; private set; } = [];

    public int Size => Terms.Count + Products.Count;

    public bool IsConstant => Size == 0;

    public bool IsFinite => double.IsFinite(Constant)
        && Terms.TrueForAll(term => double.IsFinite(term.Coefficient))
        && Products.TrueForAll(pair => double.IsFinite(pair.Coefficient));

    /// <summary>Whether a tidy formula has an atom. Their indices sort first.</summary>
    public bool HasAtom => Terms is [{ Variable: < 0 }, ..] || Products is [{ First: < 0 }, ..];

    public static Formula Of(int index, double coefficient = 1) => new Formula().Add(new Term(index, coefficient));

    public Formula Copy() => new Formula().Add(this, 1);

    public Formula Add(Term term)
    {
        Terms.Add(term);
        return this;
    }

    public Formula Add(Product pair)
    {
        Products.Add(pair);
        return this;
    }

    public Formula Add(Formula other, double weight)
    {
        Constant += weight * other.Constant;
        foreach ((int index, double coefficient) in other.Terms)
        {
            Terms.Add(new Term(index, weight * coefficient));
        }

        foreach ((int first, int second, double coefficient) in other.Products)
        {
            Products.Add(new Product(first, second, weight * coefficient));
        }

        return this;
    }

    /// <summary>Multiplies, and then divides, so that whole numbers stay whole where they can.</summary>
    public Formula Scale(double factor, double divisor = 1)
    {
        Constant = Constant * factor / divisor;
        foreach (ref Term term in CollectionsMarshal.AsSpan(Terms))
        {
            term = new Term(term.Variable, term.Coefficient * factor / divisor);
        }

        foreach (ref Product pair in CollectionsMarshal.AsSpan(Products))
        {
            pair = new Product(pair.First, pair.Second, pair.Coefficient * factor / divisor);
        }

        return this;
    }

    /// <summary>Sorts by index, adds up repeats and leaves out zeros.</summary>
    public Formula Tidy()
    {
        Terms = Terms is [] or [{ Coefficient: not 0 }] ? Terms : [.. Term.Collect(Terms)];
        Products = Products is [] ? Products : [.. Product.Collect(Products)];
        return this;
    }

    public double ValueAt(double[] point, double[] atoms)
    {
        double sum = Constant;
        foreach ((int index, double coefficient) in Terms)
        {
            sum += coefficient * At(index);
        }

        foreach ((int first, int second, double coefficient) in Products)
        {
            sum += coefficient * At(first) * At(second);
        }

        return sum;

        double At(int index) => index < 0 ? atoms[~index] : point[index];
    }

    /// <summary>The k with <c>terms = k·unit</c> but for rounding, or null. Both are tidy and not empty.</summary>
    public static double? Ratio(IReadOnlyList<Term> terms, IReadOnlyList<Term> unit)
    {
        double ratio = terms[0].Coefficient / unit[0].Coefficient;
        bool isMultiple = terms.Count == unit.Count;
        for (int i = 0; i < terms.Count && isMultiple; i++)
        {
            double miss = Math.Abs(terms[i].Coefficient - (ratio * unit[i].Coefficient));
            isMultiple = terms[i].Variable == unit[i].Variable && miss <= 1e-15 * Math.Abs(terms[i].Coefficient);
        }

        return isMultiple ? ratio : null;
    }
}
