using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.Tests;

public sealed class IdleBuffersTests
{
    private const int Small = 1000, Huge = (int)IdleBuffers.Huge;

    [Fact]
    public void A_small_new_buffer_pushes_out_its_own_size_and_no_huge_one()
    {
        var idle = new IdleBuffers();
        byte[][] buffers = [new byte[Huge], new byte[Small], new byte[Small]];
        Array.ForEach(buffers, idle.Add);

        idle.MakeRoom(Small, mostIdleBytes: 0);

        Assert.Same(buffers[0], idle.Take<byte>(Huge));
        Assert.Same(buffers[2], idle.Take<byte>(Small));
        Assert.Null(idle.Take<byte>(Small));
    }

    [Fact]
    public void The_longest_idle_are_given_up_first()
    {
        var idle = new IdleBuffers();
        byte[][] buffers = [new byte[Small], new byte[Small], new byte[Small]];
        Array.ForEach(buffers, idle.Add);

        idle.GiveUp(Small + 1);

        Assert.Equal(Small, idle.Bytes);
        Assert.Same(buffers[2], idle.Take<byte>(Small));
    }

    [Theory]
    [InlineData(2, false)]
    [InlineData(3, true)]
    public void A_huge_new_buffer_pushes_out_another_unless_there_is_ample_room(int room, bool stays)
    {
        var idle = new IdleBuffers();
        idle.Add(new byte[Huge]);
        idle.MakeRoom(Huge, mostIdleBytes: (long)room * Huge);
        Assert.Equal(stays, idle.Take<byte>(Huge) is not null);
    }
}
