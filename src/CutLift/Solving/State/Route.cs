namespace CutLift.Solving.State;

/// <summary>A search that a model may be given to.</summary>
/// <param name="Description">Which search it is and why it is taken, for the log.</param>
/// <param name="Open">Makes the search. It starts from the context's start and count of nodes.</param>
internal sealed record Route(string Description, Func<SolveContext, IPartSearch> Open);
