namespace CutLift.Tests.Examples;

public class CallbackExampleTests
{
    [Fact]
    public void The_callback_example_lifts_a_flow_cut_without_the_solver_package()
    {
        using var output = new StringWriter { NewLine = "\n" };
        Callback.Program.Run(output);

        Assert.Contains("and 14 points.\n", output.ToString());
        Assert.EndsWith("Lifted 2 x[0] + x[1] + x[2] + x[3] <= 2\n", output.ToString());
        Assert.DoesNotContain(typeof(Callback.Program).Assembly.GetReferencedAssemblies(), x => x.Name == "CutLift");
    }
}
