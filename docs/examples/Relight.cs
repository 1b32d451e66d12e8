
// Usage: Relight FOLDER OUTPUT. Aligns a folder's JPEG frames to its first, and relights that one.
using Evenlight.Algorithms;
using Evenlight.Imaging;

LinearImage[] frames = [.. Directory.GetFiles(args[0], "*.jpg").Order().Select(path => ImageFile.Read(path).Image)];
var aligner = new FrameAligner(frames[0]);
LinearImage[] aligned = [.. frames.Select(aligner.Align).OfType<AlignedFrame>().Select(frame => frame.Image)];

RelitFrame relit = new FrameRelighter(aligned).Relight(frames[0]);
ImageFile.Write(args[1], relit.Clean);
Console.WriteLine($"{aligned.Length} frames aligned; {relit.Altered:P0} of the first was altered.");
