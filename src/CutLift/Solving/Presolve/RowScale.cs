using CutLift.Modeling;

namespace CutLift.Solving.Presolve;

/// <summary>The range of a row's numbers, which says how far SCIP's tolerances can be trusted with it.</summary>
/// <param name="Smallest">The smallest coefficient that is not zero, by magnitude.</param>
/// <param name="Largest">The largest coefficient or offset, by magnitude.</param>
/// <param name="Decimals">How many decimal places the numbers have; 5 stands for any more.</param>
/// <param name="IsLinear">Whether the row is linear.</param>
internal readonly record struct RowScale(double Smallest, double Largest, int Decimals, bool IsLinear)
{
    /// <summary>Whether SCIP would lose the small coefficients beside the large ones, or on their own.</summary>
    public bool IsBad => Largest > (IsLinear ? 1e6 : 1e5) * Smallest || Largest > 1e7 || Smallest < 1e-6;

    /// <summary>
    /// Whether, over integer variables, any violation is far above SCIP's tolerance, so that it judges exactly.
    /// </summary>
    public bool IsCoarse => IsLinear && Decimals < 5 && Largest * Math.Pow(10, Decimals) <= 1e5;

    /// <summary>
    /// A power of two that brings a row of extreme size into the range that SCIP's tolerances are made for.
    /// </summary>
    public double Factor => Largest is 0 or (>= 1e-2 and <= 1e4) || (IsLinear && Largest is > 1 and < 1e15)
        ? 1
        : Math.ScaleB(1, Math.Min(1000, (Largest < 1 ? 0 : IsLinear ? 45 : 12) - Math.ILogB(Largest)));

    public static RowScale Of(Row row)
    {
        var scale = new RowScale(double.PositiveInfinity, 0, 0, row is LinearRow);
        switch (row)
        {
            case LinearRow linear:
                AddTerms(linear.Terms, 1);
                AddSide(linear.Lower);
                AddSide(linear.Upper);
                break;
            case QuadraticRow quadratic:
                AddTerms(quadratic.Terms, 1);
                Array.ForEach(quadratic.Products, product => Add(product.Coefficient));
                break;
            case ConeRow cone:
                AddTerms(cone.Terms, 1);
                foreach (NormEntry entry in cone.Norm)
                {
                    AddTerms(entry.Terms, cone.Scale);
                    scale = scale with { Largest = Math.Max(scale.Largest, Math.Abs(cone.Scale * entry.Offset)) };
                }

                break;
        }

        return scale;

        void AddTerms(Term[] terms, double factor)
        {
            foreach (Term term in terms)
            {
                Add(factor * term.Coefficient);
            }
        }

        void Add(double number)
        {
            if (Math.Abs(number) is > 0 and double size)
            {
                scale = scale with { Smallest = Math.Min(scale.Smallest, size) };
                scale = scale with { Largest = Math.Max(scale.Largest, size) };
                AddSide(number);
            }
        }

        void AddSide(double number)
        {
            while (scale.IsLinear && scale.Decimals < 5 && double.IsFinite(number)
                && Math.Round(number, scale.Decimals) != number)
            {
                scale = scale with { Decimals = scale.Decimals + 1 };
            }
        }
    }
}
