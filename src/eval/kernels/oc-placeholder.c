typedef int OcPlaceholder;
