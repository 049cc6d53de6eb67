using CutLift.Diagrams.Exact;
using CutLift.Modeling;

namespace CutLift.Solving.Structures.Bins;

// The linear rows within one bin: links to its opener, conflicts, counts and capacities.
internal sealed partial class BinLayout
{
    private bool TryAsLocal(Row row)
    {
        if (row is not LinearRow linear
            || Array.FindIndex(linear.Terms, t => isSlot[t.Variable]) is not (>= 0 and int at))
        {
            return false;
        }

        // Turned so that items use room up. The other side must then hold by itself.
        int k = owners[linear.Terms[at].Variable], sign = Math.Sign(linear.Terms[at].Coefficient);
        (double least, double most) = sign > 0 ? (linear.Lower, linear.Upper) : (-linear.Upper, -linear.Lower);
        Term[] terms = Term.Scaled(Array.FindAll(linear.Terms, term => !IsSettled(term.Variable)), sign);
        double settled =
            sign * linear.Terms.Where(t => IsSettled(t.Variable)).Sum(t => t.Coefficient * Fixings[t.Variable]);
        Term[] items = Array.FindAll(terms, t => isSlot[t.Variable] && owners[t.Variable] == k && t.Coefficient > 0);
        Term opener = terms.FirstOrDefault(t => t.Coefficient < 0 && MayOpen(t.Variable, k), new Term(-1, 0));
        if (items.Length + (opener.Variable < 0 ? 0 : 1) < terms.Length || least > settled + opener.Coefficient
            || most < settled)
        {
            return false;
        }

        if (opener.Variable >= 0)
        {
            Bins[k].Opener = opener.Variable;
            owners[opener.Variable] = k;
        }

        double rounding = 1e-13 * linear.Terms.Sum(term => Math.Abs(term.Coefficient));
        double closed = double.IsFinite(most) ? most - settled + Feasibility.Allowance(row, most) + rounding : most;
        double open = closed - opener.Coefficient;
        foreach (Term barred in items.Where(term => term.Coefficient > open && Fixings[term.Variable] == Domain.Free))
        {
            Fixings[barred.Variable] = 0;
        }

        Term[] possible = Array.FindAll(items, term => term.Coefficient <= open || Fixings[term.Variable] == 1);
        Bins[k].Local.Add(new LocalRow(possible, open, closed));
        return true;
    }

    private bool MayOpen(int j, int k) => Bins[k].Opener == j || (Bins[k].Opener < 0 && owners[j] < 0 && IsBinary(j));
}
