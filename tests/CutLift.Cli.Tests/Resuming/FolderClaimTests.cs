using CutLift.Formats;

namespace CutLift.Tests.Resuming;

public sealed class FolderClaimTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_claim_shuts_others_out_until_it_is_given_up()
    {
        using (FolderClaim.Make(scratch.Root, "solve"))
        {
            AssertInUse($"process {Environment.ProcessId} on {Environment.MachineName}");
        }

        Assert.Empty(Directory.GetFiles(scratch.Root));
    }

    [Fact]
    public void Another_machines_claim_holds_until_it_is_no_longer_renewed()
    {
        string other = scratch.Write(FolderClaim.NameFor("another-node", 7), "");
        AssertInUse("process 7 on another-node");
        File.SetLastWriteTimeUtc(other, DateTime.UtcNow.AddMinutes(-6));
        AssertTakenOver();
    }

    [Fact]
    public void The_claim_of_a_dead_process_is_taken_over_even_if_its_number_is_in_use_again()
    {
        scratch.Write(FolderClaim.NameFor(Environment.MachineName, int.MaxValue), "");
        string older = scratch.Write(FolderClaim.NameFor(Environment.MachineName, Environment.ProcessId), "");
        File.SetLastWriteTimeUtc(older, DateTime.UtcNow.AddYears(-1));
        AssertTakenOver();
    }

    [Theory]
    [InlineData("/scratch/a/.lock", true)]
    [InlineData("/scratch/shared/.lock", false)]
    [InlineData("/scratchy/.lock", false)]
    [InlineData("/my home/.lock", true)]
    public void Mount_options_tell_of_locks_that_stay_on_one_machine(string path, bool local)
    {
        string[] mounts =
        [
            "/dev/sda1 / ext4 rw 0 0",
            "mds@tcp:/a /scratch lustre rw,localflock 0 0",
            "files:/b /scratch/shared nfs4 rw,local_lock=none 0 0",
            @"files:/c /my\040home nfs rw,nolock,local_lock=all 0 0",
        ];
        Assert.Equal(local, FolderLock.LocksLocally(path, mounts));
    }

    private void AssertInUse(string holder)
    {
        string message = Assert.Throws<InputException>(() => FolderClaim.Make(scratch.Root, "solve")).Message;
        Assert.Contains($"is in use by another solve ({holder})", message, StringComparison.Ordinal);
        Assert.Single(Directory.GetFiles(scratch.Root));
    }

    private void AssertTakenOver()
    {
        using var claim = FolderClaim.Make(scratch.Root, "solve");
        Assert.Equal([claim.Path], Directory.GetFiles(scratch.Root));
    }
}
