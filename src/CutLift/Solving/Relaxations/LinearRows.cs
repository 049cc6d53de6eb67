using CutLift.Cuts.Local;
using CutLift.Solving.Rows;

namespace CutLift.Solving.Relaxations;

/// <summary>The rows of a linear program as inequalities with a largest coefficient of 1. Threads share them.</summary>
internal sealed class LinearRows
{
    public LinearRows(LinearProgram program)
    {
        Program = program;
        var buffer = new CutBuffer();
        foreach (LinearForm form in program.Rows)
        {
            NonZeros += form.Terms.Length;
            if (form.Upper - form.Lower <= 1e-8 * Math.Abs(form.Upper) && double.IsFinite(form.Upper - form.Lower))
            {
                Equalities.Add((Side(form, 1), Side(form, -1)));
                continue;
            }

            if (form.Upper < double.PositiveInfinity)
            {
                Inequalities.Add(Side(form, 1));
            }

            if (form.Lower > double.NegativeInfinity)
            {
                Inequalities.Add(Side(form, -1));
            }
        }

        StoredCut Side(LinearForm form, int sign)
        {
            buffer.Start(form.Terms.Length, sign > 0 ? form.Upper : -form.Lower);
            foreach ((int j, double coefficient) in form.Terms)
            {
                // A fixed column goes to the right side, with room for the rounding of that.
                bool isFixed = program.Bounds.Lower(j) == program.Bounds.Upper(j);
                double constant = isFixed ? sign * coefficient * program.Bounds.Lower(j) : 0;
                buffer.RightSide += (1e-14 * Math.Abs(constant)) - constant;
                buffer.Add(j, isFixed ? 0 : sign * coefficient);
            }

            buffer.Normalize(binaries: 0);
            return new StoredCut(buffer, form.Handler, program.Bounds);
        }
    }

    public LinearProgram Program { get; }

    public long NonZeros { get; }

    public List<StoredCut> Inequalities { get; } = [];

    /// <summary>Each equality as its two sides.</summary>
    public List<(StoredCut AtMost, StoredCut AtLeast)> Equalities { get; } = [];
}
