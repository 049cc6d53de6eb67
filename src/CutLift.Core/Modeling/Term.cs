using System.Runtime.InteropServices;

namespace CutLift.Modeling;

/// <summary>A coefficient times the variable of that index.</summary>
internal readonly record struct Term(int Variable, double Coefficient)
{
    /// <summary>The same sum sorted by variable, with repeats added up and zeros left out.</summary>
    public static Term[] Collect(IEnumerable<Term> terms)
    {
        Term[] all = [.. terms];
        bool tidy = true;
        for (int i = 0; i < all.Length && tidy; i++)
        {
            tidy = all[i].Coefficient != 0 && (i == 0 || all[i - 1].Variable < all[i].Variable);
        }

        if (tidy)
        {
            return all;
        }

        var sums = new Dictionary<int, double>(all.Length);
        foreach (Term term in all)
        {
            CollectionsMarshal.GetValueRefOrAddDefault(sums, term.Variable, out _) += term.Coefficient;
        }

        all = [.. sums.Where(sum => sum.Value != 0).Select(sum => new Term(sum.Key, sum.Value))];
        Array.Sort(all, (left, right) => left.Variable.CompareTo(right.Variable));
        return all;
    }

    public static Term[] Scaled(Term[] terms, double factor)
    {
        var scaled = new Term[terms.Length];
        for (int i = 0; i < terms.Length; i++)
        {
            scaled[i] = terms[i] with { Coefficient = factor * terms[i].Coefficient };
        }

        return scaled;
    }

    public static double Dot(Term[] terms, ReadOnlySpan<double> point)
    {
        double sum = 0;
        foreach ((int variable, double coefficient) in terms)
        {
            sum += coefficient * point[variable];
        }

        return sum;
    }

    /// <summary>Whether every variable of the terms is of this kind.</summary>
    public static bool AreAll(Term[] terms, Model model, VariableKind kind)
    {
        foreach (Term term in terms)
        {
            if (model.Variables[term.Variable].Kind != kind)
            {
                return false;
            }
        }

        return true;
    }
}

/// <summary>A coefficient times the product of two variables, which may be the same one.</summary>
internal readonly record struct Product(int First, int Second, double Coefficient)
{
    /// <summary>The same sum with <c>First ≤ Second</c>, sorted, with repeats added up and zeros left out.</summary>
    public static Product[] Collect(IEnumerable<Product> products)
    {
        Product[] all = [.. products];
        bool tidy = true;
        for (int i = 0; i < all.Length && tidy; i++)
        {
            tidy = all[i].Coefficient != 0 && all[i].First <= all[i].Second
                && (i == 0 || (all[i - 1].First, all[i - 1].Second).CompareTo((all[i].First, all[i].Second)) < 0);
        }

        if (tidy)
        {
            return all;
        }

        var sums = new Dictionary<(int First, int Second), double>();
        foreach ((int first, int second, double coefficient) in all)
        {
            (int, int) pair = (Math.Min(first, second), Math.Max(first, second));
            CollectionsMarshal.GetValueRefOrAddDefault(sums, pair, out _) += coefficient;
        }

        return
        [
            .. sums.Where(sum => sum.Value != 0).OrderBy(sum => sum.Key)
                .Select(sum => new Product(sum.Key.First, sum.Key.Second, sum.Value)),
        ];
    }
}
