namespace CutLift.Modeling;

/// <summary>The sum of the sizes of a row's numbers, without its sides, and whether all of them are whole.</summary>
internal sealed record RowNumbers(double Size, bool AreWhole)
{
    public static RowNumbers Of(Row row) => row.Numbers ??= Measure(row);

    private static RowNumbers Measure(Row row)
    {
        double size = 0;
        bool whole = true;
        switch (row)
        {
            case LinearRow linear:
                AddTerms(linear.Terms, 1);
                break;
            case QuadraticRow quadratic:
                AddTerms(quadratic.Terms, 1);
                Array.ForEach(quadratic.Products, product => Add(product.Coefficient, 1));
                break;
            case ConeRow cone:
                AddTerms(cone.Terms, 1);
                Add(cone.Scale, 0);
                foreach (NormEntry entry in cone.Norm)
                {
                    AddTerms(entry.Terms, cone.Scale);
                    Add(entry.Offset, cone.Scale);
                }

                break;
        }

        return new RowNumbers(size, whole);

        void AddTerms(Term[] terms, double scale)
        {
            foreach (Term term in terms)
            {
                Add(term.Coefficient, scale);
            }
        }

        void Add(double number, double scale)
        {
            size += Math.Abs(scale * number);
            whole &= double.IsInteger(number);
        }
    }
}
