namespace CutLift;

/// <summary>The solver or its engine failed, or could not reach an answer that it can vouch for.</summary>
public sealed class SolverException : Exception
{
    internal SolverException(string message, Exception? inner = null)
        : base(message, inner)
    {
    }
}
