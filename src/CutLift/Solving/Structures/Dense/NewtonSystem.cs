using CutLift.Diagrams;

namespace CutLift.Solving.Structures.Dense;

/// <summary>A step of Newton's method.</summary>
/// <param name="Vector">What to subtract from the multipliers.</param>
/// <param name="Weight">The weight of the top for which it is meant.</param>
/// <param name="Decrement">Its length in the Hessian's norm.</param>
internal sealed record NewtonStep(double[] Vector, double Weight, double Decrement);

/// <summary>
/// Newton's equations for <c>weight·top − log det S − Σ log λ</c>. If the multipliers i and j add the matrices A and B
/// to S, and W is its inverse, then −log det S has the derivatives <c>−tr(WA)</c> and <c>tr(WAWB)</c>.
/// </summary>
internal sealed class NewtonSystem(NodeForms forms, CancellationToken stop)
{
    private const double MostDecrement = 6, NearPath = 0.8;

    private readonly Cholesky hessian = new();
    private readonly SquareMatrix[] products = Array.ConvertAll(forms.Rows, _ => new SquareMatrix());
    private readonly SquareMatrix transposed = new();

    /// <summary>
    /// The step for this weight on the top, or for a smaller one if that is too long; null if there is none.
    /// </summary>
    public NewtonStep? Solve(SquareMatrix inverse, double[] multipliers, double weight, bool staysCentred)
    {
        int size = forms.Size;
        hessian.Matrix.Reset(multipliers.Length);
        double[] gradient = new double[multipliers.Length];
        for (int i = 0; i < size; i++)
        {
            Span<double> from = inverse[i], to = hessian.Matrix[i];
            gradient[i] = -from[i];
            for (int j = i; j < from.Length; j++)
            {
                to[j] = from[j] * from[j];
            }
        }

        double[][] images = AddSlabs(inverse, gradient);
        for (int r = 0; r < products.Length && !stop.IsCancellationRequested; r++)
        {
            AddRow(r, inverse, images, gradient);
        }

        for (int i = size; i < multipliers.Length; i++)
        {
            gradient[i] -= 1 / multipliers[i];
            hessian.Matrix[i][i] += 1 / (multipliers[i] * multipliers[i]);
        }

        return stop.IsCancellationRequested || !hessian.Factor() ? null : StepFor(gradient, weight, staysCentred);
    }

    /// <summary>
    /// The squared decrement is a parabola in the weight. A weight far from its vertex leads close to the edge of the
    /// cone, along which Newton's method then crawls. To stay centred, the weight rises only from near the path.
    /// </summary>
    private NewtonStep StepFor(double[] gradient, double weight, bool staysCentred)
    {
        double[] costs = new double[gradient.Length];
        costs.AsSpan(0, forms.Size).Fill(1);
        forms.Sides.CopyTo(costs, forms.Size);
        double[] step = [.. gradient], descent = [.. costs];
        hessian.Solve(step);
        hessian.Solve(descent);
        double curvature = Vectors.Dot(costs, descent), vertex = -Vectors.Dot(costs, step) / curvature;
        double least = Vectors.Dot(gradient, step) - (curvature * vertex * vertex);
        double room = staysCentred && least > NearPath ? 0 : (MostDecrement * MostDecrement) - least;
        double reach = Math.Sqrt(Math.Max(0, room) / curvature);
        double taken = Math.Min(weight, Math.Max(vertex + reach, 1e-6 * weight));
        Vectors.AddMultiple(step, descent, taken);
        Vectors.AddMultiple(gradient, costs, taken);
        return new NewtonStep(step, taken, Math.Sqrt(Vectors.Dot(gradient, step)));
    }

    /// <summary>A slab's matrix is vvᵀ, so all that it needs is the image Wv.</summary>
    private double[][] AddSlabs(SquareMatrix inverse, double[] gradient)
    {
        int size = forms.Size;
        double[][] images = new double[forms.Slabs.Length][];
        for (int s = 0; s < images.Length; s++)
        {
            double[] vector = forms.Slabs[s].Vector, image = images[s] = new double[size];
            for (int i = 0; i < size; i++)
            {
                image[i] = Vectors.Dot(inverse[i], vector);
                hessian.Matrix[i][size + s] = image[i] * image[i];
            }

            gradient[size + s] = -Vectors.Dot(image, vector);
            for (int other = 0; other <= s; other++)
            {
                double shared = Vectors.Dot(images[other], vector);
                hessian.Matrix[size + other][size + s] = shared * shared;
            }
        }

        return images;
    }

    private void AddRow(int r, SquareMatrix inverse, double[][] images, double[] gradient)
    {
        int size = forms.Size, first = size + images.Length;
        SquareMatrix product = products[r];
        product.SetProductOf(inverse, forms.Rows[r]);
        for (int i = 0; i < size; i++)
        {
            gradient[first + r] -= product[i][i];
            hessian.Matrix[i][first + r] = Vectors.Dot(product[i], inverse[i]);
        }

        for (int s = 0; s < images.Length; s++)
        {
            hessian.Matrix[size + s][first + r] = forms.Rows[r].ValueAt(images[s]);
        }

        transposed.SetTransposeOf(product);
        for (int other = 0; other <= r; other++)
        {
            hessian.Matrix[first + other][first + r] = Vectors.Dot(products[other].All, transposed.All);
        }
    }
}
