namespace CutLift.Tests;

/// <summary>A test that needs <c>sh</c> or signals, and so is skipped on Windows.</summary>
public sealed class UnixFactAttribute : FactAttribute
{
    public UnixFactAttribute() => Skip = OperatingSystem.IsWindows() ? "It needs a Unix shell." : null;
}
