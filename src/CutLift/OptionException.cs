namespace CutLift;

/// <summary>
/// An option of a solve has a value that cannot be used; callers see an <see cref="ArgumentException"/>.
/// </summary>
internal sealed class OptionException(string message) : ArgumentException(message);
