using Evenlight.Algorithms.Pixels;

namespace Evenlight.Imaging;

/// <summary>Writes RGB frames of one size to a file as they come, so that memory does not depend on their number.</summary>
internal interface IAnimationWriter : IDisposable
{
    /// <summary>The part of the work that any number of threads may do at once, in any order.</summary>
    byte[] Prepare(Raster frame);

    void Append(byte[] prepared);

    /// <summary>Completes the file. Without this it is of no use.</summary>
    void Finish();
}
