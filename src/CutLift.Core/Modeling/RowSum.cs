namespace CutLift.Modeling;

/// <summary>A row's left side at a point, with the sizes that <see cref="Feasibility"/> measures it against.</summary>
internal struct RowSum(Model model)
{
    public double Value { get; private set; }

    public double LargestTerm { get; private set; }

    /// <summary>The sum of the absolute values of everything added up, inside the norm too.</summary>
    public double Magnitude { get; private set; }

    public bool HasContinuous { get; private set; }

    public void Add(Term[] terms, ReadOnlySpan<double> point)
    {
        foreach ((int variable, double coefficient) in terms)
        {
            HasContinuous |= !model.Variables[variable].IsIntegral;
            Add(coefficient * point[variable]);
        }
    }

    public void Add(Product[] products, ReadOnlySpan<double> point)
    {
        foreach ((int first, int second, double coefficient) in products)
        {
            HasContinuous |= !model.Variables[first].IsIntegral || !model.Variables[second].IsIntegral;
            Add(coefficient * point[first] * point[second]);
        }
    }

    public void AddNorm(ConeRow cone, ReadOnlySpan<double> point)
    {
        double norm = 0;
        foreach (NormEntry entry in cone.Norm)
        {
            var inner = new RowSum(model);
            inner.Add(entry.Terms, point);
            inner.Add(-entry.Offset);
            norm = double.Hypot(norm, inner.Value);
            HasContinuous |= inner.HasContinuous;
            Magnitude += cone.Scale * inner.Magnitude;
        }

        Add(cone.Scale * norm);
    }

    private void Add(double term)
    {
        Value += term;
        Magnitude += Math.Abs(term);
        LargestTerm = Math.Max(LargestTerm, Math.Abs(term));
    }
}
