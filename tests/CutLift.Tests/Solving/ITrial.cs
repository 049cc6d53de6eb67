namespace CutLift.Tests.Solving;

/// <summary>One random solve, as a long run tallies it.</summary>
internal interface ITrial
{
    string Search { get; }

    /// <summary>The format that the model goes through first, if any.</summary>
    string? Format { get; }
}
