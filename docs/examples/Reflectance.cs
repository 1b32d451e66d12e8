// Usage: Reflectance FOLDER OUTPUT. Writes the shadow-free picture of some aligned frames.
using Evenlight.Algorithms;
using Evenlight.Imaging;

IEnumerable<LinearImage> frames = Directory.EnumerateFiles(args[0], "*.jpg", SearchOption.AllDirectories)
    .Order()
    .Take(9)
    .Select(path => ImageFile.Read(path).Image);
LinearImage reflectance = Weiss.Reflectance(frames);
ImageFile.Write(args[1], reflectance, bitDepth: 16);
